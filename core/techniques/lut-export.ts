/** The pre-integrated table as EXR and PNG. Both carry its conventions. */
import { encode as encodePng } from 'fast-png';
import { clamp, formatNumber } from '../numbers';
import { linearToSrgb } from '../optics/rgb';
import type { TechniqueOptions } from '../session/technique';
import { CumulativeProfile } from './cumulative-profile';
import {
  describeSource,
  type EngineDescription,
  type EngineSource,
  headerLines,
  radianceConvention,
} from './engine-source';
import { LUT_OCTAVES, lutRadius, preIntegratedLut } from './pre-integrated-lut';

export interface LutDescription extends EngineDescription, Pick<TechniqueOptions, 'integration'> {
  size: number;
  /** The radii of curvature in mm at the table's bottom and top edges. */
  maxRadius: number;
  minRadius: number;
}

export interface Lut {
  description: LutDescription;
  /** RGB, with the bottom row first. */
  values: Float32Array;
}

export function lutOf(source: EngineSource): Lut {
  const {
    profile,
    scale,
    material: { ior },
    technique: { lutSize: size, integration },
  } = source;
  const values = preIntegratedLut(new CumulativeProfile(profile), {
    lutSize: size,
    integration,
    scale,
    ior,
  });
  const [maxRadius, minRadius] = [lutRadius(0, scale), lutRadius(1, scale)];
  const domain =
    integration === 'ring' ? 'round a ring, normalized to the total reflectance' : 'over the sphere';
  const conventions = {
    u: 'u = 0.5 + 0.5 * N.L, from left to right.',
    v: `v = log2(${formatNumber(maxRadius, 7)} mm * curvature) / ${LUT_OCTAVES}, from the bottom row (flat) to the top; use 1 - v where v runs down. Curvature is 1 / radius, per mm.`,
    sampling: 'Values are at the centres of the texels. Filter bilinearly, and clamp to the edge.',
    value: `The integral of Rd * Ft(N.L) * N.L ${domain}, under a light of intensity 1. It includes the reflectance and N.L, so multiply by neither.`,
    radiance: radianceConvention('value * light', ior),
    color: 'Rec. 709 RGB: linear floats in the EXR, and 8-bit sRGB in the PNG.',
  };
  return {
    description: { ...describeSource(source), size, integration, maxRadius, minRadius, conventions },
    values,
  };
}

export async function lutAsExr({ description, values }: Lut): Promise<Uint8Array> {
  // The writer needs three.js, which would slow the start of every command.
  const { encodeExr } = await import('../exr');
  const { size } = description;
  const linear = Float32Array.from({ length: 4 * size * size }, (_, k) =>
    k % 4 === 3 ? 1 : values[k - (k >> 2)],
  );
  return encodeExr({ width: size, height: size, linear }, { comments: headerLines(description).join('\n') });
}

export function lutAsPng({ description, values }: Lut): Uint8Array {
  const [{ size }, text] = [description, { Description: headerLines(description).join('\n') }];
  const upwards = Uint8Array.from(values, (value) => Math.round(255 * linearToSrgb(clamp(value, 0, 1))));
  const [data, row] = [new Uint8Array(upwards.length), 3 * size];
  for (let y = 0; y < size; y++) data.set(upwards.subarray(row * y, row * (y + 1)), row * (size - 1 - y));
  return encodePng({ width: size, height: size, data, channels: 3, text });
}
