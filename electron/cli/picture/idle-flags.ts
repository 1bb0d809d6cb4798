/** Where each flag has an effect, so that none is ignored in silence. */
import { InputError } from '../../../core/errors';
import { length } from '../../../core/geometry/vector';
import type { JobInputs } from '../../../core/job/job-of';
import { usesEnvironment } from '../../../core/session/lighting';
import { type SettingKey, SETTINGS } from '../../../core/session/settings';
import { DENOISER_FADE_END, sampleCount } from '../../../core/session/tracing';
import { isGroundTruth, isSphere, isTraced, reads, type View, VIEW_NAMES, VIEWS } from '../../../core/views';
import { SETTING_FLAGS } from '../setting-flags';
import type { Context } from './context';
import { flagName, namesBrdf } from './flags';
import { showsReference } from './models';

type Rule = [names: string[], applies: boolean, needs: string];

/**
 * Returns a warning for each flag that has no effect on any of the pictures.
 * A flag without which they would show something else is an error.
 */
export function checkFlags(pictures: JobInputs[], context: Context): string[] {
  const { flags } = context;
  const some = (holds: (picture: JobInputs) => boolean): boolean => pictures.some(holds);
  const given = (names: string[]): string[] => names.filter((name) => flags[name] !== undefined);
  for (const picture of pictures.filter(({ view }) => isSphere(view))) checkSphere(picture, flags.geometry);

  const needsModel = some((picture) => picture.needsModel);
  const hasSlab = showsReference(context) && (needsModel || some(({ view }) => !isGroundTruth(view)));
  const takesCoat = some(({ view }) => !isTraced(view));
  const required: Rule[] = [
    [['layer', 'layers', 'multipleOnly'], hasSlab, 'a picture of --model reference'],
    [
      ['filter'],
      some(({ view }) => reads(view, 'lighting.filter')),
      viewsWhere((view) => reads(view, 'lighting.filter')),
    ],
    [['surface'], takesCoat || !namesBrdf(flags.surface), 'the point cloud or a sphere, to be a BRDF'],
  ];
  for (const [names, applies, needs] of required)
    if (!applies && given(names).length > 0)
      throw new InputError(`it needs ${needs}`, flagName(given(names)[0]));

  const hasCoat = namesBrdf(flags.surface) || some(({ session }) => session.coat !== undefined);
  const rules: Rule[] = [
    [['model'], needsModel, 'a view that shows a model'],
    [['set'], needsModel || hasCoat, 'a view that shows a model'],
    [
      ['noise', 'seconds'],
      some(({ view, session }) => VIEWS[view].isMonteCarlo(session)),
      'a Monte Carlo view, such as --view random-walk',
    ],
    [['boundary', 'clip'], some(({ view }) => isTraced(view)), viewsWhere(isTraced)],
    [
      ['boundary'],
      flags.boundary !== 'model' || needsModel,
      '--view scene, since ground truth never uses a model',
    ],
    ...Object.keys(SETTING_FLAGS).map((name) =>
      settingRule(name, pictures, needsModel && showsReference(context)),
    ),
    colorMapRule(pictures),
    ...lightRules(pictures, context),
    [['denoise', 'exposure', 'gamma', 'viewTransform'], /\.png$/i.test(flags.out ?? ''), 'a PNG as --out'],
    denoiseRule(pictures, context),
  ];
  const idle = new Map<string, string>();
  for (const [names, applies, needs] of rules)
    for (const name of applies ? [] : given(names))
      if (!idle.has(name))
        idle.set(name, `${flagName(name, flags[name])}: it has no effect without ${needs}`);

  if (flags.denoise === false && some(({ view }) => isTraced(view))) idle.delete('denoise');
  if (idle.has('renderer') && some(({ view }) => isTraced(view))) {
    idle.set(
      'renderer',
      '--renderer: it has no effect without --view scene, since ground truth is always path traced',
    );
    if (flags.renderer === 'path') idle.delete('renderer');
  }
  return [...idle.values()];
}

function checkSphere({ view, session }: JobInputs, geometry = 'sphere'): void {
  if (geometry !== 'sphere') throw new InputError(`the view ${view} shows only the sphere`, '--geometry');
  if (length(session.camera.position) <= 0.5)
    throw new InputError('it is inside the sphere, whose radius is 0.5', '--camera');
}

function viewsWhere(holds: (view: View) => boolean): string {
  const views = VIEW_NAMES.filter(holds);
  return views.length > 0 ? `--view ${views.join(' or ')}` : '';
}

/** A flag has an effect where a view reads one of its settings, and that setting's condition holds. */
function settingRule(name: string, pictures: JobInputs[], tracesSlab: boolean): Rule {
  const { keys } = SETTING_FLAGS[name];
  const isOfSlab = (key: SettingKey): boolean => key.startsWith('reference.');
  const read = pictures.flatMap(({ view, session }) =>
    keys
      .filter((key) => (isOfSlab(key) ? tracesSlab : reads(view, key)))
      .map((key) => ({ session, when: SETTINGS[key].when })),
  );
  const readers = [
    keys.some(isOfSlab) && '--model reference',
    viewsWhere((view) => keys.some((key) => !isOfSlab(key) && reads(view, key))),
  ];
  return [
    [name],
    read.some(({ session, when }) => !when || when.holds(session)),
    read.at(0)?.when?.needs ?? readers.filter(Boolean).join(' or '),
  ];
}

function colorMapRule(pictures: JobInputs[]): Rule {
  const hasMap = pictures.some(({ maps }) => maps.some(({ role }) => role === 'color'));
  const needs = pictures.every(({ view }) => isSphere(view))
    ? viewsWhere((view) => !isSphere(view))
    : 'a translucent mesh from a file';
  return [['colorMap'], hasMap, needs];
}

function lightRules(pictures: JobInputs[], { flags, session: saved }: Context): Rule[] {
  const sharesLight = pictures.some(({ session }) => session.world.sharesLight);
  const hasOwnBackground = pictures.some(({ session }) => session.world.background.some(Boolean));
  // Only a traced view shows the reflection of a directional light, which has no width in the others.
  const reflects = pictures.some(
    ({ view, session: { lighting } }) =>
      lighting.showsSurface && (isTraced(view) || usesEnvironment(lighting)),
  );
  const replacesCoat = saved.coat !== undefined && !pictures.some(({ view }) => isTraced(view));
  return [
    [['lightAngle'], sharesLight, "the explorer's light, which --theta or --phi adds to this scene"],
    [['rotation'], sharesLight, '--environment'],
    [['background'], sharesLight || hasOwnBackground, '--environment'],
    [['surface'], flags.surface !== 'smooth' || reflects || replacesCoat, '--environment'],
  ];
}

function denoiseRule(pictures: JobInputs[], { flags }: Context): Rule {
  const hasFewSamples = pictures.some(({ session }) => sampleCount(session.tracing) < DENOISER_FADE_END);
  return [
    ['denoise'],
    hasFewSamples || (flags.noise ?? flags.seconds) !== undefined,
    `an --spp below ${DENOISER_FADE_END}`,
  ];
}
