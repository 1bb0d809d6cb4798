/** What each part of a .bsx file may hold. A key that is left out of a part has its default. */
import { z } from 'zod';
import { DEFAULT_COMPARE } from '../comparison';
import { SHAPE_NAMES } from '../geometry/shapes';
import { CHANNEL_NAMES } from '../optics/rgb';
import { SCALES } from '../plot/plot';
import { LENGTH_UNITS, type LengthUnit } from '../profiles/measured';
import { MAX_LAYERS } from '../transport/medium';
import { BACKENDS } from '../transport/tracer';
import { VIEW_NAMES, type View } from '../views';
import { WORLD_QUANTITIES } from '../world/quantities';
import { numberWithin, tripleWithin } from '../world/world';
import { BRDF_PLOTS, DEFAULT_BRDF_VIEW } from './brdf-view';
import { DEFAULT_LIGHTING, DEFAULT_SPHERE } from './lighting';
import { DEFAULT_PLOT, DEFAULT_REFERENCE } from './pencil';
import { QUANTITIES as Q } from './quantities';
import { CLOUD_DISPLAYS, DEFAULT_SESSION, SHADOW_MODES } from './session';

export const MAX_SOURCE_LENGTH = 4_000_000;

function withDefaults<Shape extends z.ZodRawShape>(
  defaults: z.output<z.ZodObject<Shape>>,
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const fill = (value: unknown): unknown =>
    value && typeof value === 'object' ? { ...defaults, ...value } : value;
  return z.preprocess(fill, z.object(shape));
}

const file = z.object({ path: z.string(), name: z.string().max(1000) });
const vector = z.tuple([z.number(), z.number(), z.number()]);
// A fit or an inversion may give more than can be typed.
const coefficients = tripleWithin({ ...Q.sigmaA, limits: [0, 1e30] });
const range = z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, 'it must rise');

export const VIEW = z.enum(Object.keys(VIEW_NAMES) as View[]);

export const MATERIAL = z.object({
  sigmaA: coefficients,
  sigmaS: coefficients,
  g: numberWithin(Q.g),
  ior: numberWithin(Q.ior),
});

export const CAMERA = z
  .object({
    position: tripleWithin(WORLD_QUANTITIES.position),
    target: tripleWithin(WORLD_QUANTITIES.position).default([0, 0, 0]),
    fov: numberWithin(Q.fov),
  })
  .refine(
    ({ position, target }) => position.some((value, axis) => value !== target[axis]),
    'it stands on its target',
  );

export const ENTRIES = z
  .array(
    file.extend({
      kind: z.enum(['analytic', 'measured', 'reference', 'brdf']),
      color: z
        .string()
        .regex(/^#[\da-f]{6}$/i, 'write a colour as #rrggbb')
        .default('#56b4e9'),
      enabled: z.boolean().default(true),
      parameters: z.record(z.string(), z.union([z.number(), z.boolean(), vector])).default({}),
      material: MATERIAL.optional(),
      unit: z.enum(Object.keys(LENGTH_UNITS) as LengthUnit[]).optional(),
      text: z.string().max(MAX_SOURCE_LENGTH).optional(),
    }),
  )
  .refine(
    (entries) => new Set(entries.map(({ path }) => path)).size === entries.length,
    'a file is listed twice',
  );

export const GEOMETRY = z.union([z.object({ shape: z.enum(SHAPE_NAMES) }), file]);

export const CLOUD = withDefaults(DEFAULT_SESSION.cloud, {
  points: numberWithin(Q.points),
  fromFile: z.boolean(),
  seed: numberWithin(Q.seed),
  epsilon: numberWithin(Q.epsilon),
  directions: numberWithin(Q.directions),
  reducedRadiance: z.boolean(),
  singleScattering: z.boolean(),
  shadows: z.enum(SHADOW_MODES),
  display: z.enum(CLOUD_DISPLAYS),
  samples: numberWithin(Q.samples),
});

const STACK = z.object({
  layers: z
    .array(MATERIAL.extend({ thickness: z.number().positive().nullable() }))
    .min(1)
    .max(MAX_LAYERS)
    .refine(
      (layers) => layers.slice(0, -1).every(({ thickness }) => thickness),
      'only the last layer may be endless',
    ),
  above: numberWithin(Q.ior),
  below: numberWithin(Q.ior),
});

export const REFERENCE_OPTIONS = withDefaults(DEFAULT_REFERENCE, {
  shape: z.enum(['halfSpace', 'slab', 'layers']),
  thickness: numberWithin(Q.thickness),
  stack: STACK.optional(),
  theta: numberWithin(Q.incidence),
  multipleOnly: z.boolean(),
  photons: numberWithin(Q.photons),
  backend: z.enum(BACKENDS),
  seed: numberWithin(Q.seed),
});

export const PLOT = withDefaults(DEFAULT_PLOT, {
  xScale: z.enum(SCALES),
  yScale: z.enum(SCALES),
  timesRadius: z.boolean(),
  channel: z.enum(['luminance', ...CHANNEL_NAMES]),
  signed: z.boolean(),
  side: z.enum(['reflectance', 'transmittance']),
  zoom: z.object({ axes: z.string(), x: range.optional(), y: range.optional() }).optional(),
});

export const LIGHTING = withDefaults(DEFAULT_LIGHTING, {
  mode: z.enum(['directional', 'filtered', 'environment', 'occluded']),
  environment: file.optional(),
  filter: file.optional(),
  rotation: numberWithin(Q.rotation),
  background: z.boolean(),
  showsSurface: z.boolean(),
});

export const SPHERE = withDefaults(DEFAULT_SPHERE, {
  modelSamples: numberWithin(Q.sphereSamples),
  referenceSamples: numberWithin(Q.sphereSamples),
  sampling: z.enum(['importance', 'uniform']),
  backend: z.enum(BACKENDS),
  resolution: numberWithin(Q.resolution),
  seed: numberWithin(Q.seed),
});

const side = z.object({ view: VIEW, model: z.string().optional() });

export const COMPARE = withDefaults(DEFAULT_COMPARE, {
  sides: z.tuple([side, side]),
  mode: z.enum(['wipe', 'flip', 'difference']),
  divide: z.number().min(0).max(1),
  showsSecond: z.boolean(),
  range: numberWithin(Q.range),
  resolution: numberWithin(Q.resolution).optional(),
});

export const BRDF_VIEW = withDefaults(DEFAULT_BRDF_VIEW, {
  plot: z.enum(BRDF_PLOTS),
  selected: z.string().optional(),
  theta: numberWithin(Q.incidence),
  phi: numberWithin(Q.phi),
  heldAngle: numberWithin(Q.incidence),
  timesCosine: z.boolean(),
  logarithmic: z.boolean(),
  eye: vector.refine((eye) => eye.some(Boolean), 'it stands on its target'),
});
