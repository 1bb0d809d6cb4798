/** The parts of a session that belong to the Monte Carlo reference and to its plot. */
import { z } from 'zod';
import type { Material } from '../optics/material';
import { type Medium, slabOf } from '../transport/medium';
import type { ScatteringOrder, Side, TallyFilter } from '../transport/tally';
import { COUNT, QUANTITIES } from './quantities';
import { STACK } from './schemas';
import {
  choice,
  type Condition,
  number,
  numberWithin,
  optional,
  SEED,
  toggle,
  type ValuesOf,
} from './setting';

const IS_SLAB: Condition = { holds: ({ reference }) => reference.shape === 'slab', needs: 'a slab' };
const RANGE = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, 'its first end must be below its second');

// prettier-ignore
export const BACKEND = choice({ label: 'Runs on', default: 'cpu', options: { cpu: 'CPU', gpu: 'GPU' }, flag: '--backend <name>', help: 'Where the Monte Carlo reference runs, by default the CPU for photons and the GPU for the sphere' });

// prettier-ignore
export const REFERENCE_OPTIONS = {
  /** The medium's geometry. A half-space or a slab is made of the reference's material. */
  shape: choice({ label: 'Medium', default: 'halfSpace', options: { halfSpace: 'Semi-infinite', slab: 'Slab', layers: 'Layers' }, help: 'What the beam enters' }),
  thickness: number({ ...QUANTITIES.thickness, default: 5, when: IS_SLAB }),
  /** The stack of layers, which is kept while another shape is in use. */
  stack: optional(STACK),
  theta: number({ ...QUANTITIES.incidence, default: 0 }),
  multipleOnly: toggle({ label: 'Scattering', default: false, flag: '--multiple-only', help: 'Leaves light that has scattered less than twice out of the reference, as most diffusion models do' }),
  photons: number({ ...COUNT, label: 'Photons', default: 2_000_000, limits: [1, 1e12], slider: [1e4, 1e9], flag: '--photons <n>', help: 'How many photons the reference traces in each channel' }),
  backend: BACKEND,
  seed: SEED,
};
export type ReferenceOptions = ValuesOf<typeof REFERENCE_OPTIONS>;

/** How far the fluence picture reaches. */
// prettier-ignore
export const FLUENCE_EXTENT = {
  radius: { ...QUANTITIES.thickness, label: 'Radius', help: 'How far from the beam the picture reaches' },
  depth: { ...QUANTITIES.thickness, label: 'Depth', help: 'How far below the surface the picture reaches' },
};

/** The ranges that the user zoomed to. `axes` records the axis settings for which they are valid. */
const ZOOM = optional(z.object({ axes: z.string(), x: RANGE.optional(), y: RANGE.optional() }));

// prettier-ignore
export const PLOT = {
  mode: choice({ label: 'Quantity', default: 'profile', options: { profile: 'Profile', fluence: 'Fluence', angles: 'Exit angles' }, help: 'The light that leaves over radius, the light inside, or the light that leaves over angle' }),
  xScale: choice({ label: 'Radius axis', default: 'linear', options: { linear: 'Linear', log: 'Logarithmic', sqrt: 'Square root' }, help: 'How radii are spaced' }),
  yScale: choice({ label: 'Value axis', default: 'log', options: { linear: 'Linear', log: 'Log', sqrt: 'Root' }, help: 'How values are spaced' }),
  timesRadius: toggle({ label: 'Multiply by radius', default: false, help: 'On linear axes, the area under a curve is then its fraction of the light' }),
  channel: choice({ label: 'Channel', default: 'luminance', options: { luminance: 'Luminance', red: 'R', green: 'G', blue: 'B' }, help: 'The channel that is plotted' }),
  signed: toggle({ label: 'Signed cross-section', default: false, help: 'Shows both sides of an oblique beam, in place of the mean around it' }),
  side: choice({ label: 'Side', default: 'reflectance', options: { reflectance: 'Reflectance', transmittance: 'Transmittance' }, help: 'The light that comes back, or that which passes through' }),
  zoom: ZOOM,
  angleZoom: ZOOM,
  /** The extents that the user chose. One that is left out follows the medium. */
  fluenceExtent: optional(z.object({ radius: numberWithin(FLUENCE_EXTENT.radius), depth: numberWithin(FLUENCE_EXTENT.depth) }).partial()),
};
export type PlotOptions = ValuesOf<typeof PLOT>;
export type PlotMode = PlotOptions['mode'];

export function mediumOf({ shape, thickness, stack }: ReferenceOptions, material: Material): Medium {
  if (shape === 'layers' && stack) return stack;
  return slabOf(material, shape === 'slab' ? thickness : null);
}

export function tallyFilterOf(multipleOnly: boolean, side: Side = 'reflectance'): TallyFilter {
  return { side, orders: multipleOnly ? (['multiple'] satisfies ScatteringOrder[]) : undefined };
}
