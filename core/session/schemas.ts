/** Schemas for the structured values of a .bsx file: files, vectors, media, model lists and layer stacks. */
import { z } from 'zod';
import { SHAPE_NAMES } from '../geometry/shapes';
import { MAP_ROLES } from '../maps/map';
import { LENGTH_UNITS, type LengthUnit } from '../profiles/measured';
import { fitSkin } from '../skin/fit';
import { DEFAULT_SKIN } from '../skin/skin';
import { MAX_LAYERS } from '../transport/medium';
import { QUANTITIES } from './quantities';
import { numberWithin, vectorWithin } from './setting';

export const MAX_SOURCE_LENGTH = 4_000_000;

export const FILE = z.object({ path: z.string(), name: z.string().max(1000) });
export const VECTOR = z.tuple([z.number(), z.number(), z.number()]);
export const GEOMETRY = z.union([z.object({ shape: z.enum(SHAPE_NAMES) }), FILE]);

/** An image, whose path may hold `<UDIM>`, or 'auto' for the mesh's own map. */
const MAP_SOURCE = z.union([z.literal('auto'), FILE]);
export const MAP_SOURCES = z.partialRecord(z.enum(MAP_ROLES), MAP_SOURCE);
export type MapSource = z.output<typeof MAP_SOURCE>;
export type MapSources = z.output<typeof MAP_SOURCES>;

// A fit or an inversion may give a larger coefficient than can be typed.
const coefficients = vectorWithin({ ...QUANTITIES.sigmaA, limits: [0, 1e30] });

const COEFFICIENTS = z.object({
  sigmaA: coefficients,
  sigmaS: coefficients,
  g: numberWithin(QUANTITIES.g),
  ior: numberWithin(QUANTITIES.ior),
});

const SKIN = z.object({
  melanin: numberWithin(QUANTITIES.melanin),
  blood: numberWithin(QUANTITIES.blood),
  eumelanin: numberWithin(QUANTITIES.eumelanin).default(DEFAULT_SKIN.eumelanin),
});

/** A skin decides its coefficients, so a file may leave them out, and editing the skin by hand takes effect. */
function withFittedCoefficients(value: unknown): unknown {
  const { skin } = Object(value) as { skin?: unknown };
  // A faulty skin gets stand-in coefficients, so that the error names the skin.
  return skin === undefined
    ? value
    : { ...fitSkin(SKIN.safeParse(skin).data ?? DEFAULT_SKIN).material, skin };
}

export const MEDIUM = z.preprocess(withFittedCoefficients, COEFFICIENTS.extend({ skin: SKIN.optional() }));

export const ENTRIES = z
  .array(
    FILE.extend({
      kind: z.enum(['analytic', 'measured', 'reference', 'brdf']),
      color: z
        .string()
        .regex(/^#[\da-f]{6}$/i, 'write a colour as #rrggbb')
        .default('#56b4e9'),
      enabled: z.boolean().default(true),
      parameters: z.record(z.string(), z.union([z.number(), z.boolean(), VECTOR])).default({}),
      material: MEDIUM.optional(),
      unit: z.enum(Object.keys(LENGTH_UNITS) as LengthUnit[]).optional(),
      text: z.string().max(MAX_SOURCE_LENGTH).optional(),
    }),
  )
  .refine(
    (entries) => new Set(entries.map(({ path }) => path)).size === entries.length,
    'a file is listed twice',
  );

export const STACK = z.object({
  layers: z
    .array(COEFFICIENTS.extend({ thickness: z.number().positive().nullable() }))
    .min(1)
    .max(MAX_LAYERS)
    .refine(
      (layers) => layers.slice(0, -1).every(({ thickness }) => thickness),
      'only the last layer may be semi-infinite',
    ),
  above: numberWithin(QUANTITIES.ior),
  below: numberWithin(QUANTITIES.ior),
});
