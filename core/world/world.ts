/** What the Scene widget shows. The schemas check a session file, and fill in what it leaves out. */
import { z } from 'zod';
import type { Vec3 } from '../geometry/vector';
import { clamp } from '../numbers';
import { QUANTITIES, type Quantity } from '../session/quantities';
import { WORLD_QUANTITIES as Q } from './quantities';

/** A path keeps two of them in 24 bits. */
export const MAX_MATERIALS = 4094;

export const BUILT_IN_SHAPES = [
  'sphere',
  'box',
  'plane',
  'torus',
  'rounded-box',
  'solid-angle',
  'blended-spheres',
] as const;
/** The last four are filled with the explorer's material: a random walk behind each kind of boundary, or the selected model. */
export const MATERIAL_KINDS = ['disney', 'matte', 'smooth', 'rough', 'diffuse', 'model'] as const;
export const STRATEGIES = ['bsdf', 'cosine', 'uniform'] as const;
export const RENDERERS = ['path', 'whitted', 'hybrid'] as const;
/** Of the hybrid renderer: hard shadows and mirror rays, or soft shadows and rays drawn from the microfacets. */
export const EFFECTS = ['sharp', 'sampled'] as const;
export const BUFFERS = [
  'picture',
  'normal',
  'depth',
  'material',
  'finish',
  'shadow',
  'reflection',
  'motion',
] as const;

export function numberWithin({ limits: [min, max], integer }: Quantity): z.ZodNumber {
  return (integer ? z.int() : z.number()).min(min).max(max);
}

export function tripleWithin(quantity: Quantity): z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null> {
  return z.tuple([numberWithin(quantity), numberWithin(quantity), numberWithin(quantity)]);
}

const scalar = (quantity: Quantity, initial: number): z.ZodDefault<z.ZodNumber> =>
  numberWithin(quantity).default(initial);
const triple = (quantity: Quantity, each: number): z.ZodDefault<ReturnType<typeof tripleWithin>> =>
  tripleWithin(quantity).default((): Vec3 => [each, each, each]);
const name = z.string().max(200);
const index = z.int().nonnegative();

const SHAPE = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(BUILT_IN_SHAPES) }),
  /** Whatever the point cloud shows. */
  z.object({ kind: z.literal('geometry') }),
  z.object({ kind: z.literal('field'), glsl: z.string().max(100_000) }),
  /** A whole file as one unit-sized mesh, or one part of a glTF scene and the animation that moves it. */
  z.object({ kind: z.literal('mesh'), path: z.string(), part: index.optional(), clip: index.optional() }),
]);

export const OBJECT = z.object({
  name,
  shape: SHAPE,
  material: index.default(0),
  position: triple(Q.position, 0),
  rotation: triple(Q.rotation, 0),
  size: triple(Q.size, 1),
});

export const MATERIAL = z.object({
  name,
  kind: z.enum(MATERIAL_KINDS).default('disney'),
  color: triple(Q.color, 0.8),
  metallic: scalar(Q.metallic, 0),
  roughness: scalar(Q.roughness, 0.4),
  anisotropic: scalar(Q.anisotropic, 0),
  subsurface: scalar(Q.subsurface, 0),
  sheen: scalar(Q.sheen, 0),
  sheenTint: scalar(Q.sheenTint, 0.5),
  clearcoat: scalar(Q.clearcoat, 0),
  clearcoatGloss: scalar(Q.clearcoatGloss, 0.9),
  transmission: scalar(Q.transmission, 0),
  ior: scalar(Q.ior, 1.5),
  extinction: triple(Q.extinction, 1),
  extinctionDistance: scalar(Q.extinctionDistance, 1),
  emission: triple(Q.emission, 0),
  /** It takes the pictures of this material of a glTF file. */
  textures: z.object({ path: z.string(), material: index }).optional(),
});

const lamp = { name, color: triple(Q.color, 1), intensity: scalar(Q.intensity, 1) };

/** A square shines towards its own −Y. */
export const LIGHT = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('square'),
    ...lamp,
    position: triple(Q.position, 0),
    rotation: triple(Q.rotation, 0),
    size: scalar(Q.size, 0.5),
  }),
  z.object({
    kind: z.literal('directional'),
    ...lamp,
    theta: scalar(QUANTITIES.theta, 45),
    phi: scalar(QUANTITIES.phi, 90),
    angle: scalar(Q.angle, 2),
  }),
]);

export const WORLD = z
  .object({
    objects: z.array(OBJECT).default([]),
    materials: z.array(MATERIAL).min(1).max(MAX_MATERIALS),
    lights: z.array(LIGHT).default([]),
    background: triple(Q.background, 0),
    /** The explorer's own light, directional or an environment, shines too. */
    sharesLight: z.boolean().default(false),
    sharedLightAngle: scalar(Q.angle, 8),
  })
  .refine(
    ({ objects, materials }) => objects.every(({ material }) => material < materials.length),
    'an object uses a material that is not there; they count from 0',
  );

export const TRACING = z.object({
  renderer: z.enum(RENDERERS).default('path'),
  /** Otherwise each picture is one frame of `frameSamples`, shown when it is complete. */
  progressive: z.boolean().default(true),
  samples: scalar(QUANTITIES.sphereSamples, 256),
  frameSamples: scalar(QUANTITIES.sphereSamples, 4),
  stratified: z.boolean().default(true),
  jitter: z.boolean().default(true),
  strategy: z.enum(STRATEGIES).default('bsdf'),
  allLights: z.boolean().default(false),
  roulette: z.boolean().default(true),
  rouletteDepth: scalar(Q.rouletteDepth, 3),
  maxDepth: scalar(Q.maxDepth, 16),
  shadowDepth: scalar(Q.shadowDepth, 100),
  effects: z.enum(EFFECTS).default('sharp'),
  /** Otherwise the G-buffer is filled by tracing. */
  rasterize: z.boolean().default(true),
  buffer: z.enum(BUFFERS).default('picture'),
  denoise: z.boolean().default(true),
  resolution: scalar(QUANTITIES.resolution, 540),
  seed: scalar(QUANTITIES.seed, 1),
});

export type Shape = z.output<typeof SHAPE>;
export type MeshShape = Extract<Shape, { kind: 'mesh' }>;
export type WorldObject = z.output<typeof OBJECT>;
export type SurfaceMaterial = z.output<typeof MATERIAL>;
export type WorldLight = z.output<typeof LIGHT>;
export type World = z.output<typeof WORLD>;
export type Tracing = z.output<typeof TRACING>;

export interface Selection {
  list: 'objects' | 'materials' | 'lights';
  index: number;
}

export const DEFAULT_TRACING = TRACING.parse({});

export const DEFAULT_WORLD = WORLD.parse({
  objects: [
    { name: "The explorer's geometry", shape: { kind: 'geometry' } },
    { name: 'Floor', shape: { kind: 'plane' }, material: 1, position: [0, -0.501, 0], size: [40, 1, 40] },
  ],
  materials: [
    { name: 'Translucent', kind: 'rough', roughness: 0.55 },
    { name: 'Floor', kind: 'matte', color: [0.25, 0.25, 0.27] },
  ],
  background: [0.03, 0.035, 0.045],
  sharesLight: true,
});

/** One object in the explorer's material and light, with nothing around it. */
export function objectAlone(shape: Shape, kind: SurfaceMaterial['kind'] = 'smooth'): World {
  return WORLD.parse({
    objects: [{ name: 'The object', shape }],
    materials: [{ name: 'Translucent', kind }],
    sharesLight: true,
  });
}

export function isWalked({ kind }: SurfaceMaterial): boolean {
  return kind === 'smooth' || kind === 'rough' || kind === 'diffuse';
}

export function usedMaterials({ objects, materials }: World): SurfaceMaterial[] {
  return [...new Set(objects.map(({ material }) => materials[material]))];
}

export function isFilled(material: SurfaceMaterial): boolean {
  return isWalked(material) || material.kind === 'model';
}

/** The hybrid renderer shades every filled object with the selected model. */
export function isModelled(material: SurfaceMaterial, { renderer }: Tracing): boolean {
  return renderer === 'hybrid' ? isFilled(material) : material.kind === 'model';
}

export function needsModel(world: World, tracing: Tracing): boolean {
  return usedMaterials(world).some((material) => isModelled(material, tracing));
}

export function shownBuffer({ renderer, buffer }: Tracing): Tracing['buffer'] {
  return renderer === 'hybrid' ? buffer : 'picture';
}

/** A mean over samples would be no normal, depth or motion. */
export function showsLight(tracing: Tracing): boolean {
  return ['picture', 'shadow', 'reflection'].includes(shownBuffer(tracing));
}

export function isNoisy(tracing: Tracing): boolean {
  return (
    tracing.renderer === 'path' ||
    (tracing.renderer === 'hybrid' && tracing.effects === 'sampled' && showsLight(tracing))
  );
}

export function isProgressive(tracing: Tracing): boolean {
  return isNoisy(tracing) && tracing.progressive;
}

export function isDenoised(tracing: Tracing): boolean {
  return tracing.denoise && isNoisy(tracing) && shownBuffer(tracing) === 'picture';
}

export function sampleCount(tracing: Tracing): number {
  return isProgressive(tracing) ? tracing.samples : showsLight(tracing) ? tracing.frameSamples : 1;
}

/** The denoiser fades between these numbers of samples. */
export const [DENOISED_UNTIL, DENOISER_GONE_AT] = [16, 256];

export function denoiserStrength(samples: number): number {
  return clamp(Math.log(DENOISER_GONE_AT / samples) / Math.log(DENOISER_GONE_AT / DENOISED_UNTIL), 0, 1);
}
