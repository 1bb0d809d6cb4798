/** The flags of `render --view scene`, and the scene that they describe. */
import { type Command, Option } from 'commander';
import { InputError } from '../../core/errors';
import { SHAPE_NAMES } from '../../core/geometry/shapes';
import type { WorldScene } from '../../core/scene';
import type { SessionFile } from '../../core/session/session-file';
import { assetKey, type Assets, assetsOf, withGeometry, withParts } from '../../core/world/assets';
import { WORLD_QUANTITIES } from '../../core/world/quantities';
import {
  DEFAULT_TRACING,
  MATERIAL_KINDS,
  objectAlone,
  RENDERERS,
  STRATEGIES,
  type SurfaceMaterial,
  type Tracing,
  type World,
} from '../../core/world/world';
import { gltfBytes, loadAs } from '../formats/registry';
import { loadAsset } from '../services/geometry';
import { BUNDLED_MESH, bundledSessions } from '../services/paths';
import { choiceFlag, fileArgument, numberFlag } from './flags';
import { printWarnings } from './output';

export interface WorldFlags extends Partial<
  Pick<Tracing, 'renderer' | 'strategy' | 'allLights' | 'maxDepth' | 'shadowDepth' | 'rouletteDepth'>
> {
  roulette: boolean;
  boundary?: SurfaceMaterial['kind'];
  lightAngle?: number;
  geometry?: string;
  spp?: number;
  seed: number;
}

export const WORLD_FLAGS = [
  choiceFlag('--renderer <name>', 'Of the scene (default: path)', RENDERERS),
  choiceFlag(
    '--boundary <kind>',
    'Of an object alone; model uses --model in place of the random walk (default: smooth)',
    MATERIAL_KINDS.slice(2),
  ),
  numberFlag('--light-angle <deg>', WORLD_QUANTITIES.angle),
  choiceFlag('--strategy <how>', 'How paths choose their directions (default: bsdf)', STRATEGIES),
  new Option('--all-lights', 'Sample every light at each surface, not one'),
  new Option('--no-roulette', 'Never end a dim path at random'),
  numberFlag('--roulette-depth <n>', WORLD_QUANTITIES.rouletteDepth),
  numberFlag('--max-depth <n>', WORLD_QUANTITIES.maxDepth),
  numberFlag('--shadow-depth <n>', WORLD_QUANTITIES.shadowDepth),
];

export interface Opened {
  session: SessionFile;
  /** Those that have been read already. */
  assets: Assets;
}

/** A .bsx file, an example by name, or a glTF file with its materials under the explorer's light. */
export async function openSession(name: string, warnings: string[]): Promise<Opened> {
  const file = bundledSessions().find((each) => each.name === name) ?? fileArgument(name);
  if (!(await gltfBytes(file))) return { session: (await loadAs(file, 'session')).session, assets: {} };
  const asset = await loadAsset(file, false);
  printWarnings(asset.warnings);
  warnings.push(...asset.warnings);
  const world = withParts({ ...objectAlone({ kind: 'geometry' }), objects: [] }, file.path, asset);
  return {
    session: { world, tracing: DEFAULT_TRACING },
    assets: { [assetKey({ path: file.path, whole: false })]: asset },
  };
}

/** The session's settings take the place of the flags that were not given. */
export function adoptSession(
  command: Command,
  { camera, light, scale, exposure, environment, tracing }: SessionFile,
): void {
  const values = {
    view: 'scene',
    camera: camera?.position,
    fov: camera?.fov,
    ...light,
    scale,
    exposure,
    environment,
    seed: tracing.seed,
  };
  for (const [key, value] of Object.entries(values))
    if (value !== undefined && command.getOptionValueSource(key) !== 'cli')
      command.setOptionValueWithSource(key, value, 'config');
}

export async function worldFrom(
  flags: WorldFlags,
  opened: Opened | undefined,
  addsLight: boolean,
  warnings: string[],
): Promise<Pick<WorldScene, 'world' | 'assets' | 'tracing'>> {
  if (opened && flags.boundary) throw new InputError('a session has its own materials', '--boundary');
  const { geometry = BUNDLED_MESH.path, lightAngle, spp, seed } = flags;
  const shape = SHAPE_NAMES.find((each) => each === geometry);
  const base = opened?.session.world ?? objectAlone({ kind: 'geometry' }, flags.boundary);
  const world: World = {
    ...withGeometry(base, shape ? { shape } : fileArgument(geometry)),
    sharesLight: base.sharesLight || addsLight,
    sharedLightAngle: lightAngle ?? base.sharedLightAngle,
  };

  const assets = { ...opened?.assets };
  for (const request of assetsOf(world).filter((each) => !assets[assetKey(each)])) {
    const asset = (assets[assetKey(request)] = await loadAsset(fileArgument(request.path), request.whole));
    printWarnings(asset.warnings);
    warnings.push(...asset.warnings);
  }

  const own = opened?.session.tracing ?? DEFAULT_TRACING;
  const {
    renderer = own.renderer,
    strategy = own.strategy,
    allLights = own.allLights,
    maxDepth = own.maxDepth,
    shadowDepth = own.shadowDepth,
    rouletteDepth = own.rouletteDepth,
  } = flags;
  const samples = spp === undefined ? {} : { samples: spp, frameSamples: spp };
  return {
    world,
    assets,
    tracing: {
      ...own,
      ...samples,
      renderer,
      strategy,
      allLights,
      maxDepth,
      shadowDepth,
      rouletteDepth,
      roulette: own.roulette && flags.roulette,
      seed,
    },
  };
}
