/** From the flags of `compare` to its jobs, which all have the same light and show the same thing. */
import { InputError } from '../../core/errors';
import { bssrdfOf } from '../../core/job/instances';
import type { ModelInstance, ProfileTable, RenderJob } from '../../core/job/job';
import { inputsOf, type JobRequest } from '../../core/job/job-of';
import { clamp } from '../../core/numbers';
import { type Tone, usesEnvironment } from '../../core/session/lighting';
import { type Patch, patched } from '../../core/session/patch';
import { isGroundTruth, isSphere, type View, VIEW_NAMES } from '../../core/views';
import { addWarnings } from './output';
import type { Context } from './picture/context';
import { DEFAULT_SIZE, flagName, namesBrdf, type PictureFlags } from './picture/flags';
import { checkFlags } from './picture/idle-flags';
import { modelsPatch } from './picture/models';
import { patchOf, unlimitedSamples } from './picture/patch';
import { loadJob, requireReference } from './picture/resources';

export interface CompareFlags extends PictureFlags {
  model?: string[];
  view?: View[];
  lightAngle?: number;
  maxDepth?: number;
  spp?: number;
}

export interface CompareJobs {
  truth: RenderJob;
  /** One job for each view. Their light has no radius: a model's picture is averaged over `lightAngle` instead. */
  views: RenderJob[];
  models: { name: string; bssrdf: ModelInstance | ProfileTable }[];
  lightAngle: number;
  tone: Tone;
}

export const MODEL_VIEWS = VIEW_NAMES.filter((view) => !isGroundTruth(view));
const TRUTH = 'random-walk';
/** By default ground truth has this many samples in all, within these limits for each pixel. */
const [DEFAULT_PATHS, MIN_SPP, MAX_SPP] = [12e6, 4, 1024];

function refuseMismatches(flags: CompareFlags): void {
  const { view = [], surface, boundary, renderer, display, buffer, spp } = flags;
  const mismatches: [keys: string[], isWrong: boolean, reason: string][] = [
    [
      ['view'],
      view.some(isGroundTruth),
      `${view.find(isGroundTruth)} shows no model; choose one of ${MODEL_VIEWS.join(', ')}`,
    ],
    [['filter'], true, 'the random walk cannot be lit through a gobo'],
    [['surface'], namesBrdf(surface), 'the random walk cannot have a BRDF; choose none or smooth'],
    [['layer', 'layers'], true, 'the random walk has one material, and no layers'],
    [['time', 'clip'], true, 'a mesh is compared at rest'],
    [
      ['boundary'],
      boundary === 'model',
      'ground truth cannot use a model; --view scene puts the model in the path tracer',
    ],
    [['renderer'], renderer === 'whitted', 'whitted shows no model; choose path or hybrid'],
    [['display'], display !== 'radiance', 'only radiance can be compared'],
    [['buffer'], buffer !== 'picture', 'only the picture can be compared'],
    [['spp'], spp === 1, 'ground truth needs at least 2 samples, one for each of its halves'],
  ];
  for (const [keys, isWrong, reason] of mismatches) {
    const key = keys.find((name) => flags[name] !== undefined);
    if (isWrong && key) throw new InputError(reason, flagName(key));
  }
}

export async function compareJobs(flags: CompareFlags, opened: Context): Promise<CompareJobs> {
  refuseMismatches(flags);
  const { session, resources, warnings } = opened;
  const views = [...new Set<View>(flags.view ?? ['cloud'])];
  const geometry = flags.geometry ?? (views.some(isSphere) ? 'sphere' : undefined);
  // Both sides show the geometry alone, not the session's scene.
  const context = {
    ...opened,
    flags: { ...flags, geometry },
    file: opened.file && { ...opened.file, world: undefined },
  };

  const truth = await truthRequest(flags, context);
  const truthSession = inputsOf(session, truth).session;
  const requests: JobRequest[] = [];
  for (const view of views)
    requests.push(await modelRequest(view, truthSession.lighting.showsSurface, context));
  const pictures = [truth, ...requests].map((request) => inputsOf(session, request));
  addWarnings(
    warnings,
    checkFlags(pictures, { ...context, flags: { ...context.flags, denoise: undefined } }),
  );
  addWarnings(warnings, omissions(opened, geometry));

  const chosen = await modelsPatch({ needsModel: true, takesCoat: false }, context);
  const twice = chosen.models.find(({ name }, k, all) => all.findIndex((other) => other.name === name) < k);
  if (twice) throw new InputError(`two models are named ${twice.name}; rename one file`, '--model');
  const withModels = patched(truthSession, chosen);
  if (chosen.models.some(({ kind }) => kind === 'reference')) await requireReference(withModels, context);
  const models = chosen.models.flatMap((entry) => {
    const bssrdf = bssrdfOf({ ...resources, session: withModels }, entry);
    return bssrdf ? { name: entry.name, bssrdf } : [];
  });

  const load = (request: JobRequest): Promise<RenderJob> =>
    loadJob(
      { ...request, patch: { ...request.patch, ...chosen, material: models[0].bssrdf.material } },
      context,
    );
  const jobs: RenderJob[] = [];
  for (const request of requests) jobs.push(await load(request));
  const lightAngle = truthSession.world.sharedLightAngle;
  return { truth: await load(truth), views: jobs, models, lightAngle, tone: truthSession.tone };
}

async function truthRequest(flags: CompareFlags, context: Context): Promise<JobRequest> {
  const { width, height } = flags.size ?? DEFAULT_SIZE;
  // The command line's default depth is that of `render`. Here the walk keeps its own.
  const { 'tracing.maxDepth': _, ...typed } = await patchOf(TRUTH, context);
  const inEnvironment = usesEnvironment(patched(context.session, typed).lighting);
  const patch: Patch = {
    ...typed,
    ...(flags.maxDepth && { 'tracing.maxDepth': flags.maxDepth }),
    'tracing.samples':
      flags.spp ?? clamp(2 * Math.round(DEFAULT_PATHS / (2 * width * height)), MIN_SPP, MAX_SPP),
    ...unlimitedSamples(flags),
    'world.sharedLightAngle': inEnvironment ? 0 : (flags.lightAngle ?? 0),
    // The cloud reflects only an environment, where the walk would also reflect a wide light.
    ...(!inEnvironment && { 'lighting.showsSurface': false }),
  };
  return { view: TRUTH, beside: TRUTH, patch };
}

async function modelRequest(view: View, showsSurface: boolean, context: Context): Promise<JobRequest> {
  const { flags, session } = context;
  const own = { ...flags, spp: undefined, boundary: 'model', renderer: flags.renderer ?? 'path' } as const;
  const patch: Patch = {
    ...(await patchOf(view, { ...context, flags: own })),
    time: 0,
    'world.sharedLightAngle': 0,
    'lighting.showsSurface': showsSurface,
    'cloud.display': 'radiance',
    // The cloud keeps its points whatever --seed is, since the reported uncertainty leaves out their noise.
    'cloud.seed': session.cloud.seed,
  };
  return { view, beside: TRUTH, patch };
}

/** Warnings about what the flags or the session ask for, but a comparison leaves out. */
function omissions({ flags, file, session }: Context, geometry: string | undefined): string[] {
  return [
    flags.denoise && '--denoise: it has no effect, since a comparison is never denoised',
    session.lighting.mode === 'filtered' &&
      "the session's gobo is left out, since the random walk cannot be lit through it",
    file?.coat && !flags.surface && "the session's coat is left out, since the random walk cannot have it",
    file?.world &&
      !(geometry ?? file.geometry) &&
      "the session's scene is left out, and the flame compared; --geometry names another mesh",
  ].filter((note) => typeof note === 'string');
}
