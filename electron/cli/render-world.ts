/** The flags of `render --view scene`, and the scene that they describe. */
import { Option } from 'commander';
import type { FileRef } from '../../core/bridge';
import { InputError } from '../../core/errors';
import { SHAPE_NAMES } from '../../core/geometry/shapes';
import type { WorldScene } from '../../core/scene';
import { DEFAULT_SESSION } from '../../core/session/session';
import type { SessionFile } from '../../core/session/session-file';
import {
  type Asset,
  assetKey,
  type Assets,
  assetsOf,
  withClip,
  withGeometry,
  withParts,
} from '../../core/world/assets';
import { WORLD_QUANTITIES } from '../../core/world/quantities';
import {
  BUFFERS,
  DEFAULT_TRACING,
  EFFECTS,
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
  Pick<
    Tracing,
    | 'effects'
    | 'buffer'
    | 'denoise'
    | 'renderer'
    | 'strategy'
    | 'allLights'
    | 'maxDepth'
    | 'shadowDepth'
    | 'rouletteDepth'
  >
> {
  roulette: boolean;
  rasterize: boolean;
  time?: number;
  clip?: number;
  boundary?: SurfaceMaterial['kind'];
  lightAngle?: number;
  geometry?: string;
  spp?: number;
  seed: number;
}

export const WORLD_FLAGS = [
  choiceFlag('--renderer <name>', 'Of the scene (default: path)', RENDERERS),
  choiceFlag('--effects <kind>', "The hybrid renderer's shadows and reflections (default: sharp)", EFFECTS),
  choiceFlag('--buffer <name>', "One of the hybrid renderer's buffers, in place of its picture", BUFFERS),
  new Option('--no-rasterize', "Fill the hybrid renderer's G-buffer by tracing"),
  new Option('--denoise', 'Filter the noise out of a PNG. Linear files are never filtered'),
  new Option('--no-denoise', 'Leave it unfiltered, whatever a saved session says'),
  numberFlag('--time <seconds>', WORLD_QUANTITIES.time),
  numberFlag('--clip <n>', {
    ...WORLD_QUANTITIES.maxDepth,
    limits: [0, 1e6],
    help: 'Which animation of a glTF file plays, counted from 0',
  }),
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

/** The settings whose flags have the same names. */
export const TRACING_FLAGS = [
  'renderer',
  'effects',
  'buffer',
  'rasterize',
  'strategy',
  'allLights',
  'roulette',
  'rouletteDepth',
  'maxDepth',
  'shadowDepth',
  'seed',
] as const;

export interface Opened {
  session: SessionFile;
  /** Those that have been read already. */
  assets: Assets;
}

/** A .bsx file, an example by name, or a glTF file with its materials under the explorer's light. */
export async function openSession(name: string, warnings: string[]): Promise<Opened> {
  const file = bundledSessions().find((each) => each.name === name) ?? fileArgument(name);
  if (!(await gltfBytes(file))) {
    const content = await loadAs(file, 'session');
    printWarnings(content.warnings);
    warnings.push(...content.warnings);
    return { session: { light: DEFAULT_SESSION.light, ...content.session }, assets: {} };
  }
  const asset = await loadAsset(file, false);
  printWarnings(asset.warnings);
  warnings.push(...asset.warnings);
  const world = withParts({ ...objectAlone({ kind: 'geometry' }), objects: [] }, file.path, asset);
  return openedWith(world, file, asset);
}

function openedWith(world: World, { path }: FileRef, asset: Asset): Opened {
  return {
    session: { world },
    assets: { [assetKey({ path, whole: false })]: asset },
  };
}

/** An animated glTF file keeps its parts, all filled with the material. Any other geometry is one mesh. */
async function animatedAlone(file: FileRef, boundary: WorldFlags['boundary']): Promise<Opened | undefined> {
  const asset = (await gltfBytes(file)) && (await loadAsset(file, false));
  if (!asset?.rig?.clips.length) return undefined;
  const alone = objectAlone({ kind: 'geometry' }, boundary);
  const { objects } = withParts({ ...alone, objects: [] }, file.path, asset);
  return openedWith(
    { ...alone, objects: objects.map((object) => ({ ...object, material: 0 })) },
    file,
    asset,
  );
}

export function tracingFrom(flags: WorldFlags, opened?: Opened): Tracing {
  const { spp, denoise = false } = flags;
  const given = TRACING_FLAGS.flatMap((key) =>
    flags[key] === undefined ? [] : [[key, flags[key]] as const],
  );
  const samples = spp === undefined ? {} : { samples: spp, frameSamples: spp };
  return {
    ...(opened?.session.tracing ?? DEFAULT_TRACING),
    ...Object.fromEntries(given),
    ...samples,
    denoise,
  };
}

export async function worldFrom(
  flags: WorldFlags,
  session: Opened | undefined,
  addsLight: boolean,
  warnings: string[],
): Promise<Pick<WorldScene, 'world' | 'assets' | 'tracing' | 'time'>> {
  if (session?.session.world && flags.boundary)
    throw new InputError('a session has its own materials', '--boundary');
  const { geometry = BUNDLED_MESH.path, boundary, lightAngle, time, clip } = flags;
  const shape = SHAPE_NAMES.find((each) => each === geometry);
  const plays = !shape && (time ?? clip) !== undefined;
  const opened = session ?? (plays ? await animatedAlone(fileArgument(geometry), boundary) : undefined);
  const base = opened?.session.world ?? objectAlone({ kind: 'geometry' }, boundary);
  let world: World = {
    ...withGeometry(base, shape ? { shape } : fileArgument(geometry)),
    sharesLight: base.sharesLight || addsLight,
    sharedLightAngle: lightAngle ?? base.sharedLightAngle,
  };

  const assets = { ...opened?.assets };
  const news: string[] = [];
  for (const request of assetsOf(world).filter((each) => !assets[assetKey(each)])) {
    const asset = (assets[assetKey(request)] = await loadAsset(fileArgument(request.path), request.whole));
    news.push(...asset.warnings);
  }
  const animated = assetsOf(world).filter((each) => assets[assetKey(each)]?.rig?.clips.length);
  if (clip !== undefined) for (const { path } of animated) world = withClip(world, clip, path);
  if (animated.length === 0 && (time || clip !== undefined))
    news.push(`--${time ? 'time' : 'clip'}: it has no effect, since nothing in the scene is animated`);
  printWarnings(news);
  warnings.push(...news);
  return { world, assets, time: time ?? 0, tracing: tracingFrom(flags, session) };
}
