/** A model's picture as `compare` needs it: with the light and the pixel filter of the path tracer. */
import type { RenderJob } from '../../core/job/job';
import { coneLights } from '../../core/lighting/cone';
import { type ImageEstimate, lerpArrays, noiseFree } from '../../core/monte-carlo/estimate';
import { partOf, samplesOf } from '../../core/monte-carlo/samples';

/** The cloud gathers only at pixel centres, so a rasterized picture with fewer rows than this is supersampled. */
const MIN_CLOUD_HEIGHT = 192;
const MAX_SUPERSAMPLING = 4;

export function isSupersampled({ geometry, height }: RenderJob): boolean {
  return geometry !== undefined && height < MIN_CLOUD_HEIGHT;
}

export async function modelPicture(
  job: RenderJob,
  lightAngle: number,
  draw: (job: RenderJob) => Promise<ImageEstimate>,
): Promise<ImageEstimate> {
  const { lights, gain } = coneLights(job.light, lightAngle);
  const isRasterized = job.geometry !== undefined;
  const factor = isSupersampled(job)
    ? Math.min(Math.ceil(MIN_CLOUD_HEIGHT / job.height), MAX_SUPERSAMPLING)
    : 1;
  const size = { width: factor * job.width, height: factor * job.height };
  // Every light direction uses the same subpixel positions, so each needs all of the cloud's samples.
  const samples = isRasterized ? samplesOf(job) : 2 * Math.ceil(samplesOf(job) / lights.length / 2);

  let linear: Float32Array | undefined;
  const halves: Float32Array[] = [];
  for (const [k, light] of lights.entries()) {
    const part = await draw({ ...partOf(job, k, samples), ...size, light });
    const add = (mean: Float32Array | undefined, values: Float32Array): Float32Array =>
      lerpArrays(mean, gain === 1 ? values : values.map((value) => gain * value), 1 / (k + 1));
    linear = add(linear, part.linear);
    for (const [half, values] of part.halves?.entries() ?? []) halves[half] = add(halves.at(half), values);
  }
  if (!linear) throw new Error('A light needs at least one direction.');
  if (isRasterized) return noiseFree(job, downsample(linear, size.width, factor));
  const { width, height } = job;
  return { width, height, linear, halves: [halves[0], halves[1]], samples: samples * lights.length };
}

/** Downsamples by `factor` with a box filter. */
function downsample(linear: Float32Array, width: number, factor: number): Float32Array {
  const result = new Float32Array(linear.length / factor ** 2);
  for (let pixel = 0; pixel < linear.length / 4; pixel++) {
    const to = Math.floor(pixel / width / factor) * (width / factor) + Math.floor((pixel % width) / factor);
    for (let c = 0; c < 4; c++) result[4 * to + c] += linear[4 * pixel + c] / factor ** 2;
  }
  return result;
}
