/** Where each flag of `render` has an effect, so that none is ignored in silence. */
import { InputError } from '../../core/errors';
import { length } from '../../core/geometry/vector';
import { REFERENCE } from '../../core/session/session';
import { isSphere } from '../../core/views';
import { DENOISER_GONE_AT, isDenoised, isNoisy, sampleCount } from '../../core/world/world';
import { namesBrdf } from './render-models';
import type { SceneFlags } from './render-scene';
import { type Opened, tracingFrom, WORLD_FLAGS } from './render-world';

export function isMonteCarloView(flags: SceneFlags, opened?: Opened): boolean {
  return isSphere(flags.view) || (flags.view !== 'cloud' && isNoisy(tracingFrom(flags, opened)));
}

export function flagName(key: string, value?: unknown): string {
  return `--${value === false ? 'no-' : ''}${key.replaceAll(/[A-Z]/g, '-$&').toLowerCase()}`;
}

/** Returns a warning for each flag that has no effect, by its key. One without which the picture would be of something else is an error. */
export function checkFlags(
  flags: SceneFlags,
  given: (key: string) => boolean,
  opened?: Opened,
): Record<string, string> {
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
    [isMonteCarloView(flags, opened), ['noise', 'seconds'], 'a Monte Carlo view, such as --view random-walk'],
    [view === 'sphere-model', ['sampling'], '--view sphere-model'],
    [isTraced, [...new Set(WORLD_FLAGS.map((option) => option.attributeName()))], '--view scene'],
    [!isTraced || tracing.renderer === 'hybrid', ['effects', 'buffer', 'rasterize'], '--renderer hybrid'],
    [tracing.renderer === 'path', ['strategy', 'allLights', 'roulette', 'rouletteDepth'], '--renderer path'],
    [tracing.renderer !== 'hybrid', ['maxDepth', 'shadowDepth'], '--renderer path or whitted'],
    [
      !isTraced || !flags.denoise || (isDenoised(tracing) && /\.png$/i.test(flags.out ?? '')),
      ['denoise'],
      'a PNG of --renderer path, or of hybrid with --effects sampled',
    ],
    [
      !isDenoised(tracing) || sampleCount(tracing) < DENOISER_GONE_AT || given('noise') || given('seconds'),
      ['denoise'],
      `an --spp below ${DENOISER_GONE_AT}`,
    ],
  ];

  if (isSphere(view) && geometry !== 'sphere')
    throw new InputError(`the view ${view} shows only the sphere`, '--geometry');
  if (isSphere(view) && length(camera) <= 0.5)
    throw new InputError('it is inside the sphere, whose radius is 0.5', '--camera');
  const idle: Record<string, string> = {};
  for (const [applies, keys, needs, isFatal] of rules) {
    for (const key of applies ? [] : keys.filter(given)) {
      const flag = flagName(key, flags[key as keyof SceneFlags]);
      if (isFatal) throw new InputError(`it needs ${needs}`, flag);
      idle[key] ??= `${flag}: it has no effect without ${needs}`;
    }
  }
  return idle;
}
