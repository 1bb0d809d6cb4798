/**
 * The table of views. Menus, widgets, flags and their warnings, Compare and export all read it.
 * renderer/pipelines/view-pipelines.ts has the matching table of pipelines.
 */
import type { RenderJob } from './job/job';
import { needsModel, objectAlone } from './scene/scene';
import type { Patch } from './session/patch';
import type { Session } from './session/session';
import type { KeyOfKind, SettingKey } from './session/settings';
import { isNoisy, samplesKey } from './session/tracing';

export interface ViewSpec {
  label: string;
  /** What it shows, for the menu. */
  help: string;
  /** What it draws: the geometry with its point cloud or as a mesh alone, the unit sphere, or a scene to trace rays in. */
  subject: 'cloud' | 'mesh' | 'sphere' | 'scene';
  isGroundTruth: boolean;
  /** A view without a widget of its own is shown in Compare. */
  hasWidget: boolean;
  /** The settings that it reads, in the order of their fields. Every view reads those that no view lists. */
  settings: SettingKey[];
  /** Values that it takes in place of the session's. A flag can still change them. */
  overrides?(session: Session, beside?: View): Patch;
  needsModel(session: Session): boolean;
  isMonteCarlo(settings: Pick<Session, 'cloud' | 'sphere' | 'tracing'>): boolean;
  /** The setting that holds its samples per pixel. With none, it takes one sample. */
  samples(job: RenderJob): KeyOfKind<'number'> | undefined;
  seed: KeyOfKind<'number'>;
  /** The most rows that a widget renders. */
  maxHeight(session: Session): number;
  /** What makes the picture quick enough to follow a drag. */
  preview(job: RenderJob): Patch;
}

/** More rows make no figure of a comparison better, and leave the random walk noisier for longer. */
export const DEFAULT_WALK_HEIGHT = 240;
/** The walk's depth counts only the surfaces that a path hits outside the medium, so this cuts off no light. */
const WALK_DEPTH = 100;

const CLOUD: ViewSpec = {
  label: 'Point Cloud',
  help: 'The model on a mesh',
  subject: 'cloud',
  isGroundTruth: false,
  hasWidget: true,
  // prettier-ignore
  settings: [
    'cloud.points', 'cloud.epsilon', 'cloud.samples', 'cloud.singleScattering', 'cloud.reducedRadiance',
    'cloud.fromFile', 'cloud.seed', 'cloud.display', 'cloud.shadows', 'cloud.directions', 'lighting.filter',
  ],
  needsModel: () => true,
  isMonteCarlo: () => false,
  samples: () => 'cloud.samples',
  seed: 'cloud.seed',
  maxHeight: () => Infinity,
  preview: () => ({ 'cloud.samples': 1 }),
};

/** The real-time techniques share the cloud's antialiasing and lighting. */
// prettier-ignore
const TECHNIQUE_SETTINGS: SettingKey[] = [
  'technique.transmission', 'cloud.samples', 'cloud.seed', 'cloud.shadows', 'cloud.directions', 'lighting.filter',
];
/** A larger table would take longer to integrate than a frame to draw, while a material is dragged. */
const PREVIEW_LUT_SIZE = 64;

const SCREEN_SPACE: ViewSpec = {
  ...CLOUD,
  label: 'Screen Space',
  help: 'The model as Unity and Unreal draw it: by samples of the lit picture',
  subject: 'mesh',
  settings: ['technique.discSamples', 'technique.renormalize', ...TECHNIQUE_SETTINGS],
};

const SEPARABLE: ViewSpec = {
  ...SCREEN_SPACE,
  label: 'Separable',
  help: 'The model as Godot draws it: by a blur in two passes',
  settings: ['technique.taps', 'technique.rank', 'technique.renormalize', ...TECHNIQUE_SETTINGS],
};

const PRE_INTEGRATED: ViewSpec = {
  ...SCREEN_SPACE,
  label: 'Pre-integrated',
  help: 'The model as mobile games draw it: by a table over N·L and curvature',
  settings: ['technique.lutSize', 'technique.integration', 'technique.curvature', ...TECHNIQUE_SETTINGS],
  preview: (job) => ({
    ...CLOUD.preview(job),
    'technique.lutSize': Math.min(job.technique.lutSize, PREVIEW_LUT_SIZE),
  }),
};

const MODEL_SPHERE: ViewSpec = {
  label: 'Model Sphere',
  help: 'The model on a sphere',
  subject: 'sphere',
  isGroundTruth: false,
  hasWidget: true,
  settings: ['sphere.sampling', 'sphere.modelSamples', 'sphere.resolution', 'sphere.seed'],
  needsModel: () => true,
  isMonteCarlo: () => true,
  samples: () => 'sphere.modelSamples',
  seed: 'sphere.seed',
  maxHeight: ({ sphere }) => sphere.resolution,
  preview: ({ sphere }) => ({ 'sphere.modelSamples': Math.min(sphere.modelSamples, 8) }),
};

const REFERENCE_SPHERE: ViewSpec = {
  ...MODEL_SPHERE,
  label: 'Reference Sphere',
  help: 'The same sphere by random walks',
  isGroundTruth: true,
  settings: ['sphere.backend', 'sphere.referenceSamples', 'sphere.resolution', 'sphere.seed'],
  needsModel: () => false,
  samples: () => 'sphere.referenceSamples',
  preview: () => ({ 'sphere.referenceSamples': 1 }),
};

// prettier-ignore
const PATH_SETTINGS: SettingKey[] = [
  'tracing.stratified', 'tracing.jitter', 'tracing.maxDepth', 'tracing.shadowDepth', 'tracing.strategy',
  'tracing.allLights', 'tracing.roulette', 'tracing.rouletteDepth', 'tracing.seed', 'world.sharedLightAngle', 'time',
];

const SCENE: ViewSpec = {
  label: 'Scene',
  help: 'Objects and lights, ray-traced',
  subject: 'scene',
  isGroundTruth: false,
  hasWidget: true,
  // prettier-ignore
  settings: [
    'tracing.renderer', 'tracing.buffer', 'tracing.effects', 'tracing.rasterize', 'tracing.denoise',
    'tracing.progressive', 'tracing.samples', 'tracing.frameSamples', ...PATH_SETTINGS, 'tracing.resolution',
  ],
  overrides: (_, beside = 'scene') => (beside === 'scene' ? { 'lighting.showsSurface': true } : {}),
  needsModel: ({ world, tracing }) => needsModel(world, tracing),
  isMonteCarlo: ({ tracing }) => isNoisy(tracing),
  samples: ({ tracing }) => {
    const key = samplesKey(tracing);
    return key && `tracing.${key}`;
  },
  seed: 'tracing.seed',
  maxHeight: ({ tracing }) => tracing.resolution,
  preview: ({ tracing }) => ({
    'tracing.samples': 1,
    ...(!isNoisy(tracing) && { 'tracing.frameSamples': 1 }),
  }),
};

const GEOMETRY_ALONE = objectAlone({ kind: 'geometry' });

/** The random walk does not read `tracing.renderer`, so ground truth is always path traced. */
const RANDOM_WALK: ViewSpec = {
  ...SCENE,
  label: 'Random Walk',
  help: 'The mesh alone, path traced',
  isGroundTruth: true,
  hasWidget: false,
  settings: ['tracing.samples', 'tracing.denoise', ...PATH_SETTINGS],
  overrides: ({ world }) => ({
    world: { ...GEOMETRY_ALONE, sharedLightAngle: world.sharedLightAngle },
    time: 0,
    'tracing.maxDepth': WALK_DEPTH,
    'tracing.shadowDepth': WALK_DEPTH,
    'tracing.denoise': false,
  }),
  needsModel: () => false,
  maxHeight: ({ compare, tracing }) =>
    compare.resolution ?? Math.min(tracing.resolution, DEFAULT_WALK_HEIGHT),
};

/**
 * All views, keyed by their names on the command line and in a .bsx file. Each row is a constant with a declared type,
 * since an inline one would make the types `View` and `Session` depend on each other.
 */
export const VIEWS = {
  cloud: CLOUD,
  'sphere-model': MODEL_SPHERE,
  'sphere-reference': REFERENCE_SPHERE,
  scene: SCENE,
  'random-walk': RANDOM_WALK,
  'screen-space': SCREEN_SPACE,
  separable: SEPARABLE,
  'pre-integrated': PRE_INTEGRATED,
};

export type View = keyof typeof VIEWS;
export const VIEW_NAMES = Object.keys(VIEWS) as View[];
export const VIEWS_WITH_WIDGETS = VIEW_NAMES.filter((view) => VIEWS[view].hasWidget);

/** The settings that only some views read. */
export const VIEW_SETTINGS = [...new Set(VIEW_NAMES.flatMap((view) => VIEWS[view].settings))];

export function reads(view: View, key: SettingKey): boolean {
  return VIEWS[view].settings.includes(key) || !VIEW_SETTINGS.includes(key);
}

export function isSphere(view: View): boolean {
  return VIEWS[view].subject === 'sphere';
}

/** Whether the view is one of the real-time techniques of game engines. */
export function isTechnique(view: View): boolean {
  return VIEWS[view].subject === 'mesh';
}

/** Whether the view rasterizes the session's geometry. */
export function isRasterized(view: View): boolean {
  return VIEWS[view].subject === 'cloud' || isTechnique(view);
}

/** A view that traces rays through a scene takes no coat, and its directional light may have a radius. */
export function isTraced(view: View): boolean {
  return VIEWS[view].subject === 'scene';
}

export function isGroundTruth(view: View): boolean {
  return VIEWS[view].isGroundTruth;
}
