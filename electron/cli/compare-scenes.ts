/** From the flags of `compare` to its scenes, which all have the same light and show the same thing. */
import { InputError } from '../../core/errors';
import { clamp } from '../../core/numbers';
import type { CloudScene, Scene, WorldScene } from '../../core/scene';
import { DEFAULT_SESSION, REFERENCE } from '../../core/session/session';
import { isSphere, isTruth, type View } from '../../core/views';
import { checkFlags, flagName } from './render-flags';
import { namedModelsFrom, namesBrdf } from './render-models';
import { type PictureFlags, sppWithin } from './render-options';
import { type Context, sceneFrom } from './render-scene';
import { sessionFlags } from './render-session';

export interface CompareFlags extends Omit<PictureFlags, 'model' | 'view'> {
  model?: string[];
  view?: View[];
}

export interface CompareScenes {
  truth: WorldScene;
  /** The light of these has no width yet. */
  views: { view: View; scene: Scene }[];
  models: { name: string; bound: CloudScene['bound'] }[];
  lightAngle: number;
}

/** By default the truth has this many samples in all, within these limits for each pixel. */
const [DEFAULT_PATHS, MIN_SPP, MAX_SPP] = [12e6, 4, 1024];
const TRUTH_DEPTH = 100;
// prettier-ignore
const TRUTH_KEYS = new Set([
  'noise', 'seconds', 'boundary', 'lightAngle', 'strategy', 'allLights', 'roulette', 'rouletteDepth', 'maxDepth', 'shadowDepth',
]);

function refuseMismatches(flags: CompareFlags, given: Context['given']): void {
  const { view = [], surface, boundary, renderer, display, buffer = 'picture', spp } = flags;
  const mismatches: [keys: string[], isWrong: boolean, reason: string][] = [
    [
      ['view'],
      view.some(isTruth),
      `${view.find(isTruth)} shows no model; choose cloud, sphere-model or scene`,
    ],
    [['filter'], true, 'the random walk cannot be lit through a picture'],
    [['surface'], namesBrdf(surface), 'the random walk cannot have a BRDF; choose none or smooth'],
    [['layer', 'layers'], true, 'the random walk has one material, and no layers'],
    [['time', 'clip'], true, 'a mesh is compared at rest'],
    [['boundary'], boundary === 'model', "it is the truth's; --view scene puts the model in the path tracer"],
    [['renderer'], renderer === 'whitted', 'whitted shows no model; choose path or hybrid'],
    [['display'], display !== 'radiance', 'only radiance can be compared'],
    [['buffer'], buffer !== 'picture', 'only the picture can be compared'],
    [['spp'], spp === 1, 'the truth needs at least 2 samples, one for each of its halves'],
  ];
  for (const [keys, isWrong, reason] of mismatches) {
    const key = keys.find(given);
    if (isWrong && key) throw new InputError(reason, flagName(key));
  }
}

/** `notes` says what is left out or has no effect. */
export async function compareScenes(
  typed: CompareFlags,
  context: Context,
): Promise<CompareScenes & { notes: string[] }> {
  const { opened, given } = context;
  refuseMismatches(typed, given);
  const [names, views] = [
    [...new Set(typed.model ?? ['dipole'])],
    [...new Set<View>(typed.view ?? ['cloud'])],
  ];
  const file = opened?.session;
  const saved = (view: View): Partial<PictureFlags> | undefined => file && sessionFlags(file, given, view);
  const base = { ...typed, model: names.includes(REFERENCE) ? REFERENCE : names[0], ...saved('random-walk') };
  const hasMap = base.environment !== 'none';
  const lightAngle = hasMap ? 0 : (typed.lightAngle ?? 0);
  const shared = {
    geometry: typed.geometry ?? (views.some(isSphere) ? 'sphere' : base.geometry),
    // The cloud samples a background in the middle of each pixel alone, and it would only dilute the error.
    background: false,
    // The cloud mirrors only an environment, where the walk would also mirror a wide light.
    surface: hasMap && base.surface === 'smooth' ? 'smooth' : 'none',
    filter: undefined,
    denoise: false,
  };
  const [width, height] = typed.size;
  const truthFlags: PictureFlags = {
    ...base,
    ...shared,
    view: 'random-walk',
    renderer: 'path',
    lightAngle,
    maxDepth: typed.maxDepth ?? TRUTH_DEPTH,
  };
  truthFlags.spp =
    sppWithin({ ...truthFlags, spp: typed.spp }, given('spp')) ??
    clamp(2 * Math.round(DEFAULT_PATHS / (2 * width * height)), MIN_SPP, MAX_SPP);
  const viewFlags = views.map((view): PictureFlags => ({
    ...base,
    spp: undefined,
    ...(file && sessionFlags(file, (key) => key !== 'spp' && given(key), view)),
    ...shared,
    view,
    occlusion: typed.occlusion ?? hasMap,
    boundary: 'model',
    lightAngle: 0,
    display: 'radiance',
    buffer: 'picture',
    ...(view === 'scene' && { renderer: typed.renderer ?? 'path', time: undefined }),
    // Other points would be noise that no uncertainty covers.
    ...(view === 'cloud' && { seed: (file?.cloud ?? DEFAULT_SESSION.cloud).seed }),
  }));

  const idle = viewFlags.map((flags) =>
    checkFlags(flags, (key) => given(key) && !TRUTH_KEYS.has(key), opened),
  );
  const notes = [
    ...Object.values(checkFlags(truthFlags, (key) => given(key) && TRUTH_KEYS.has(key))),
    ...Object.entries(idle[0]).flatMap(([key, text]) => (idle.every((each) => key in each) ? text : [])),
    typed.denoise && '--denoise: it has no effect, since a comparison is never denoised',
    typed.surface === 'smooth' && !hasMap && '--surface: it has no effect without --environment',
    saved('cloud')?.filter &&
      "the session's filter is left out, since the random walk cannot be lit through it",
    file?.coat && !given('surface') && "the session's coat is left out, since the random walk cannot have it",
    file?.world &&
      !shared.geometry &&
      "the session's scene is left out, and the flame compared; --geometry names another mesh",
  ].filter((note) => typeof note === 'string');

  const { named: models, material } = await namedModelsFrom({ ...truthFlags, theta: 0 }, names, context);
  const twice = models.find(({ name }, k) => models.findIndex((other) => other.name === name) < k);
  if (twice) throw new InputError(`two models are named ${twice.name}; rename one file`, '--model');

  // The session's own scene would take the place of the object alone.
  const alone = { ...context, opened: opened && { ...opened, session: { ...file, world: undefined } } };
  const scenes: CompareScenes['views'] = [];
  for (const flags of viewFlags)
    scenes.push({
      view: flags.view,
      scene: await sceneFrom(flags, alone, { material, bound: models[0].bound }),
    });
  const truth = (await sceneFrom(truthFlags, alone, { material })) as WorldScene;
  return { truth, views: scenes, models, lightAngle, notes };
}
