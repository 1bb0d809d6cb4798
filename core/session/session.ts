import { type CompareOptions, DEFAULT_COMPARE } from '../comparison';
import type { ShapeName } from '../geometry/shapes';
import type { Vec3 } from '../geometry/vector';
import type { ParameterValues } from '../language/parameters';
import { type Material, presetMaterial } from '../optics/material';
import { type BrdfView, DEFAULT_BRDF_VIEW } from './brdf-view';
import { type Camera, DEFAULT_CAMERA } from './camera';
import { radians } from '../numbers';
import type { LengthUnit } from '../profiles/measured';
import { DEFAULT_TRACING, DEFAULT_WORLD, type Tracing, type World } from '../world/world';
import { REFERENCE_COLOR } from './colors';
import {
  DEFAULT_LIGHTING,
  DEFAULT_SPHERE,
  defaultExposure,
  type LightingOptions,
  type SphereOptions,
} from './lighting';
import { DEFAULT_PLOT, DEFAULT_REFERENCE, type PlotOptions, type ReferenceOptions } from './pencil';

/** Everything that decides the pictures, as one serializable value. Meshes and translated models live outside it. */
export interface Session {
  /** Used by every model that has none of its own. */
  material: Material;
  /** The length of the object's longest side, in mm. */
  scale: number;
  light: Light;
  models: ModelEntry[];
  /** The paths of the model being edited, and of the one shown alone. */
  selected?: string;
  solo?: string;
  brdfs: ModelEntry[];
  /** The path of the BRDF on the point cloud and the spheres. */
  coat?: string;
  brdfView: BrdfView;
  /** The path of the file in the editor. */
  editing?: string;
  geometry?: GeometrySource;
  cloud: CloudOptions;
  camera: Camera;
  tone: Tone;
  reference: ReferenceOptions;
  plot: PlotOptions;
  lighting: LightingOptions;
  sphere: SphereOptions;
  compare: CompareOptions;
  world: World;
  tracing: Tracing;
  /** Of the scene's animations, in seconds. */
  time: number;
}

/** Degrees. The direction to the light is (sin θ cos φ, sin θ sin φ, cos θ). */
export interface Light {
  theta: number;
  phi: number;
}

/** The reference is listed among the models, under this in place of a path. */
export const REFERENCE = 'reference';

/** Starts the path of a model that has no file, and lives in the session alone. */
export const UNTITLED = 'untitled:';

export function isUntitled(path: string): boolean {
  return path.startsWith(UNTITLED);
}

export interface ModelEntry {
  kind: 'analytic' | 'measured' | 'reference' | 'brdf';
  path: string;
  name: string;
  color: string;
  enabled: boolean;
  parameters: ParameterValues;
  material?: Material;
  /** Of a measured profile whose file gives none. */
  unit?: LengthUnit;
  /** Edits that are not in its file. They are used in the file's place. */
  text?: string;
}

export type GeometrySource = { shape: ShapeName } | { path: string; name: string };

export const SHADOW_MODES = ['off', 'offset', 'pcf', 'jittered'] as const;
export const CLOUD_DISPLAYS = ['radiance', 'irradiance'] as const;

export interface CloudOptions {
  points: number;
  /** Takes the points of the geometry's file, where it has any. */
  fromFile: boolean;
  seed: number;
  /** A node is opened while its box spans a larger solid angle than this. 0 sums every point. */
  epsilon: number;
  /** The shadow maps that stand for an occluded environment. */
  directions: number;
  reducedRadiance: boolean;
  singleScattering: boolean;
  shadows: (typeof SHADOW_MODES)[number];
  display: (typeof CLOUD_DISPLAYS)[number];
  /** Samples a pixel, for smooth edges. */
  samples: number;
}

export interface Tone {
  /** In stops. */
  exposure: number;
  gamma: number;
}

export const DEFAULT_SESSION: Session = {
  material: presetMaterial('skin2'),
  scale: 30,
  light: { theta: 80, phi: 20 },
  models: [
    {
      kind: 'reference',
      path: REFERENCE,
      name: 'reference',
      color: REFERENCE_COLOR,
      enabled: true,
      parameters: {},
    },
  ],
  brdfs: [],
  brdfView: DEFAULT_BRDF_VIEW,
  cloud: {
    points: 100_000,
    fromFile: true,
    seed: 1,
    epsilon: 0.5,
    directions: 256,
    reducedRadiance: false,
    singleScattering: false,
    shadows: 'jittered',
    display: 'radiance',
    samples: 8,
  },
  camera: DEFAULT_CAMERA,
  tone: { exposure: defaultExposure(DEFAULT_LIGHTING), gamma: 2.2 },
  reference: DEFAULT_REFERENCE,
  plot: DEFAULT_PLOT,
  lighting: DEFAULT_LIGHTING,
  sphere: DEFAULT_SPHERE,
  compare: DEFAULT_COMPARE,
  world: DEFAULT_WORLD,
  tracing: DEFAULT_TRACING,
  time: 0,
};

export function lightDirection(light: Light): Vec3 {
  const [theta, phi] = [radians(light.theta), radians(light.phi)];
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}

export function selectedEntry({ models, selected }: Session): ModelEntry | undefined {
  return models.find(({ path }) => path === selected);
}

export function entriesOf({ models, brdfs }: Session): ModelEntry[] {
  return [...models, ...brdfs];
}

export function entryAt(session: Session, path: string | undefined): ModelEntry | undefined {
  return entriesOf(session).find((entry) => entry.path === path);
}

/** The name of its file, or of the one that it would be saved as. */
export function sourceName({ name, kind }: ModelEntry): string {
  return `${name}.${kind === 'brdf' ? 'brdf' : 'bssrdf'}`;
}

/** The models that widgets draw. */
export function visibleEntries({ models, solo }: Session): ModelEntry[] {
  return models.filter(({ path, enabled }) => (solo === undefined ? enabled : path === solo));
}

/** The model for a widget that shows only one: the selected one if it is visible. */
export function shownEntry(session: Session): ModelEntry | undefined {
  const visible = visibleEntries(session);
  return visible.find(({ path }) => path === session.selected) ?? visible.at(0);
}

export function materialOf(session: Session, entry: ModelEntry | undefined): Material {
  return entry?.material ?? session.material;
}

export function geometryName(source: GeometrySource): string {
  return 'shape' in source ? source.shape : source.name;
}

/** A file's name without its extension, and without that of its compression. */
export function stemOf(name: string): string {
  return name.replace(/\.(gz|sc)$/i, '').replace(/\.[^.]*$/, '');
}
