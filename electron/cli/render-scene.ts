/** From the flags of `render` to a scene. */
import { existsSync } from 'node:fs';
import { InputError } from '../../core/errors';
import type { Vec3 } from '../../core/geometry/vector';
import { checker, type Image, WHITE_ENVIRONMENT } from '../../core/lighting/image';
import type { Lighting, Scene } from '../../core/scene';
import { DEFAULT_SPHERE, type SphereOptions } from '../../core/session/lighting';
import { type CloudOptions, DEFAULT_SESSION } from '../../core/session/session';
import type { View } from '../../core/views';
import { needsModel } from '../../core/world/world';
import { loadAs } from '../formats/registry';
import { BUNDLED_MESH, bundledEnvironments } from '../services/paths';
import { geometryFrom } from './cloud';
import { fileArgument } from './flags';
import type { ModelFlags } from './models';
import { printWarnings } from './output';
import type { ReferenceFlags } from './reference';
import { type Models, modelsFrom } from './render-models';
import { type Opened, type WorldFlags, worldFrom } from './render-world';
import type { Tools } from './tools';

export interface SceneFlags
  extends
    ReferenceFlags,
    ModelFlags,
    WorldFlags,
    Pick<CloudOptions, 'epsilon' | 'shadows' | 'display' | 'directions'> {
  view: View;
  out?: string;
  model: string;
  points?: number;
  environment: string;
  occlusion?: boolean;
  filter?: string;
  rotation: number;
  background: boolean;
  singleScattering?: boolean;
  reducedRadiance?: boolean;
  sampling: SphereOptions['sampling'];
  camera: Vec3;
  fov: number;
  size: [width: number, height: number];
  surface?: string;
}

export interface Context {
  tools: Tools;
  /** Warnings are printed as they arise, and added to these. */
  warnings: string[];
  opened?: Opened;
  /** Whether the user gave this flag. */
  given: (key: string) => boolean;
}

/** `known` takes the place of the models that the flags name. */
export async function sceneFrom(flags: SceneFlags, context: Context, known?: Models): Promise<Scene> {
  const { warnings, opened, given } = context;
  const { view, scale, theta, phi, seed, spp } = flags;
  const stage = {
    scale,
    light: { theta, phi },
    lighting: await lightingFrom(flags, warnings),
    camera: {
      position: flags.camera,
      target: (!given('camera') && opened?.session.camera?.target) || ([0, 0, 0] as Vec3),
      fov: flags.fov,
    },
    showsSurface: (flags.surface ?? (view === 'scene' ? 'smooth' : 'none')) === 'smooth',
    width: flags.size[0],
    height: flags.size[1],
  };
  if (view === 'scene' || view === 'random-walk') {
    const addsLight = ['environment', 'theta', 'phi'].some(given);
    const described = await worldFrom(flags, view === 'scene' ? opened : undefined, addsLight, warnings);
    const models =
      known ?? (await modelsFrom(flags, needsModel(described.world, described.tracing), context));
    return { view: 'scene', ...stage, ...described, ...models };
  }

  const { modelSamples, referenceSamples, backend } = DEFAULT_SPHERE;
  const samples = { modelSamples: spp ?? modelSamples, referenceSamples: spp ?? referenceSamples };
  const sphere = {
    ...DEFAULT_SPHERE,
    ...samples,
    sampling: flags.sampling,
    backend: flags.backend ?? backend,
    seed,
  };
  const { bound, ...models } = known ?? (await modelsFrom(flags, view !== 'sphere-reference', context));
  if (!bound) return { view: 'sphere-reference', ...stage, ...models, sphere };
  if (view === 'sphere-model') return { view, ...stage, ...models, bound, sphere };

  const {
    points = DEFAULT_SESSION.cloud.points,
    epsilon,
    shadows,
    display,
    directions,
    singleScattering = false,
    reducedRadiance = false,
  } = flags;
  // Asking for a number of points means asking for new ones.
  const fromFile = !given('points') && (opened?.session.cloud?.fromFile ?? true);
  const geometry = await geometryFrom(flags.geometry ?? BUNDLED_MESH.path, { ...flags, points }, fromFile);
  warnings.push(...geometry.warnings);
  const cloud = {
    points,
    fromFile,
    seed,
    epsilon,
    shadows,
    display,
    directions,
    singleScattering,
    reducedRadiance,
    samples: spp ?? DEFAULT_SESSION.cloud.samples,
  };
  return { view: 'cloud', ...stage, ...models, bound, geometry, cloud };
}

async function lightingFrom(
  { environment, occlusion, filter, rotation, background }: SceneFlags,
  warnings: string[],
): Promise<Lighting> {
  const imageAt = async (path: string): Promise<Image> => {
    const content = await loadAs(fileArgument(path), 'image');
    printWarnings(content.warnings);
    warnings.push(...content.warnings);
    return content.image;
  };
  if (environment === 'none') {
    if (occlusion) throw new InputError('it needs --environment', '--occlusion');
    const image =
      filter === undefined ? WHITE_ENVIRONMENT : filter === 'checker' ? checker() : await imageAt(filter);
    return { mode: filter === undefined ? 'directional' : 'filtered', image, rotation, background };
  }
  if (filter !== undefined)
    throw new InputError('it filters the directional light, which --environment replaces', '--filter');

  const bundled = bundledEnvironments();
  const named = bundled.find(({ name, path }) => name === environment || path === environment);
  if (!named && environment !== 'white' && !/[./\\]/.test(environment) && !existsSync(environment)) {
    throw new InputError(
      `'${environment}' is neither a file nor one of none, white, ${bundled.map(({ name }) => name).join(', ')}`,
      '--environment',
    );
  }
  const image =
    environment === 'white'
      ? WHITE_ENVIRONMENT
      : named
        ? (await loadAs(named, 'image')).image
        : await imageAt(environment);
  return { mode: occlusion ? 'occluded' : 'environment', image, rotation, background };
}
