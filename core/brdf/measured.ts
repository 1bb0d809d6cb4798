/** A measured isotropic BRDF, as a model that every plot and coat can draw. */
import type { Model } from '../language/model';
import type { ModelParameter } from '../language/parameters';
import { uniformName } from '../language/program';

/** A BRDF over Rusinkiewicz's (1998) half and difference angles, in the layout of the MERL database. */
export interface BrdfTable {
  /** The number of cells over θh, θd and φd. They are even in √θh up to 90°, in θd up to 90° and in φd up to 180°. */
  size: [thetaH: number, thetaD: number, phiD: number];
  /** RGBA in 1/sr, with φd varying fastest and θh slowest. A negative value is a missing sample. */
  values: Float32Array;
}

const INTERPOLATE: ModelParameter = {
  type: 'bool',
  name: 'Interpolate',
  default: true,
  help: "Blends the table's cells. Without it each cell is flat, as in BRDF Explorer",
};

/** shaders/brdf/measured.glsl follows this model's GLSL, and reads the table. */
export function measuredBrdf(table: BrdfTable, file: string): Model {
  const name = uniformName(INTERPOLATE);
  return {
    file,
    table,
    attributes: ['measured'],
    parameters: [INTERPOLATE],
    glsl: `uniform bool ${name};\nbool interpolatesTable() { return ${name}; }`,
    hasLoops: false,
    warnings: [],
    invertible: false,
    tabulated: false,
    usesWi: true,
  };
}

/** The number of cells that lack a channel. In the MERL database these are mostly the ones below the horizon. */
export function missingSamples({ values }: BrdfTable): number {
  let count = 0;
  for (let at = 0; at < values.length; at += 4)
    if (Math.min(values[at], values[at + 1], values[at + 2]) < 0) count++;
  return count;
}
