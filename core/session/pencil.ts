/** The parts of a session that belong to the Monte Carlo reference and to its plot. */
import type { Material } from '../optics/material';
import type { CHANNEL_NAMES } from '../optics/rgb';
import type { Range, Scale } from '../plot/plot';
import { inAir, type Medium } from '../transport/medium';
import type { Order, Selection, Side } from '../transport/tally';
import type { Backend } from '../transport/tracer';

export interface ReferenceOptions {
  /** A half-space or a slab is made of the reference's material. */
  shape: 'halfSpace' | 'slab' | 'layers';
  thickness: number;
  /** Kept while another shape is in use. */
  stack?: Medium;
  /** Of the beam, in degrees from the normal. */
  theta: number;
  /** Leaves out light that has scattered less than twice, as diffusion models do. */
  multipleOnly: boolean;
  /** For each channel. */
  photons: number;
  backend: Backend;
  seed: number;
}

export interface PlotOptions {
  xScale: Scale;
  yScale: Scale;
  timesRadius: boolean;
  channel: 'luminance' | (typeof CHANNEL_NAMES)[number];
  /** Shows both sides of the beam, in place of the mean around it. */
  signed: boolean;
  side: Side;
  /** The ranges that the user chose, and the kinds of axes that they hold for. */
  zoom?: { axes: string; x?: Range; y?: Range };
}

export const DEFAULT_REFERENCE: ReferenceOptions = {
  shape: 'halfSpace',
  thickness: 5,
  theta: 0,
  multipleOnly: false,
  photons: 2_000_000,
  backend: 'cpu',
  seed: 1,
};

export const DEFAULT_PLOT: PlotOptions = {
  xScale: 'linear',
  yScale: 'log',
  timesRadius: false,
  channel: 'luminance',
  signed: false,
  side: 'reflectance',
};

export function mediumOf({ shape, thickness, stack }: ReferenceOptions, material: Material): Medium {
  if (shape === 'layers' && stack) return stack;
  return inAir([{ ...material, thickness: shape === 'slab' ? thickness : null }]);
}

export function selectionOf(multipleOnly: boolean, side: Side = 'reflectance'): Selection {
  return { side, orders: multipleOnly ? (['multiple'] satisfies Order[]) : undefined };
}
