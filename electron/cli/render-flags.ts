/** Where each flag of `render` has an effect, so that none is ignored in silence. */
import { InputError } from '../../core/errors';
import { length } from '../../core/geometry/vector';
import { REFERENCE } from '../../core/session/session';
import { isSphere } from '../../core/views';
import { DENOISER_GONE_AT, isDenoised, sampleCount } from '../../core/world/world';
import { namesBrdf } from './render-models';
import type { SceneFlags } from './render-scene';
import { type Opened, tracingFrom, WORLD_FLAGS } from './render-world';

/** Returns the warnings. A flag without which the picture would be of something else is an error. */
export function checkFlags(flags: SceneFlags, given: (key: string) => boolean, opened?: Opened): string[] {
  const { view, environment, model, geometry = 'sphere', camera } = flags;
  const [isCloud, isTraced, hasMap] = [
    view === 'cloud',
    view === 'scene' || view === 'random-walk',
    environment !== 'none',
  ];
  const usesModel = isTraced
    ? flags.boundary === 'model' || flags.renderer === 'hybrid' || view === 'scene'
    : view !== 'sphere-reference';
  const tracing = tracingFrom(flags, opened);
  const tracesSlab = usesModel && model === REFERENCE;
  const rules: [applies: boolean, keys: string[], needs: string, isFatal?: boolean][] = [
    [tracesSlab, ['layer', 'layers', 'multipleOnly'], 'a picture of --model reference', true],
    [isCloud, ['filter'], '--view cloud', true],
    [tracesSlab, ['photons'], '--model reference'],
    [tracesSlab || view === 'sphere-reference', ['backend'], '--model reference or --view sphere-reference'],
    [!isTraced || !namesBrdf(flags.surface), ['surface'], 'the point cloud or a sphere, to be a BRDF', true],
    [usesModel, ['model'], 'a view that shows a model'],
    [
      usesModel || namesBrdf(flags.surface) || opened?.session.coat !== undefined,
      ['set'],
      'a view that shows a model',
    ],
    [isCloud, ['singleScattering', 'display', 'epsilon', 'points'], '--view cloud'],
    [isCloud && !hasMap, ['shadows'], '--view cloud under the directional light'],
    [isCloud && hasMap, ['reducedRadiance'], '--view cloud and --environment'],
    [isCloud && flags.occlusion === true, ['directions'], '--view cloud and --occlusion'],
    [hasMap, ['rotation'], '--environment'],
    [!hasMap, ['theta', 'phi', 'lightAngle'], 'the directional light, which --environment replaces'],
    [view === 'sphere-model', ['sampling'], '--view sphere-model'],
    [isTraced, [...new Set(WORLD_FLAGS.map((option) => option.attributeName()))], '--view scene'],
    [!isTraced || tracing.renderer === 'hybrid', ['effects', 'buffer', 'rasterize'], '--renderer hybrid'],
    [tracing.renderer === 'path', ['strategy', 'allLights', 'roulette', 'rouletteDepth'], '--renderer path'],
    [tracing.renderer !== 'hybrid', ['maxDepth', 'shadowDepth'], '--renderer path or whitted'],
    [
      !isTraced || !flags.denoise || (isDenoised(tracing) && /\.png$/i.test(flags.out)),
      ['denoise'],
      'a PNG of --renderer path, or of hybrid with --effects sampled',
    ],
    [
      !isDenoised(tracing) || sampleCount(tracing) < DENOISER_GONE_AT,
      ['denoise'],
      `an --spp below ${DENOISER_GONE_AT}`,
    ],
  ];

  if (isSphere(view) && geometry !== 'sphere')
    throw new InputError(`the view ${view} shows only the sphere`, '--geometry');
  if (isSphere(view) && length(camera) <= 0.5)
    throw new InputError('it is inside the sphere, whose radius is 0.5', '--camera');
  return rules.flatMap(([applies, keys, needs, isFatal]) =>
    (applies ? [] : keys.filter(given)).map((key) => {
      const flag = `--${flags[key as keyof SceneFlags] === false ? 'no-' : ''}${key.replaceAll(/[A-Z]/g, '-$&').toLowerCase()}`;
      if (isFatal) throw new InputError(`it needs ${needs}`, flag);
      return `${flag}: it has no effect without ${needs}`;
    }),
  );
}
