/** Integrates a model's own GLSL over the bins of core/sweep/bins.ts, for many materials in each draw. */
import type { ModelInstance } from '../../../core/job/job';
import type { Material } from '../../../core/optics/material';
import { gaussRule } from '../../../core/optics/quadrature';
import { type ModelBins, BIN_COUNT, BIN_EDGES } from '../../../core/sweep/bins';
import type { Gpu } from '../gpu/gpu';
import { AZIMUTHS, checked, FURTHEST_CHECKED } from './evaluate';
import { evaluateInMedia, type ExitPoints, MAX_TEXELS } from './evaluate-in-media';

const NODES_PER_BIN = 4;

/** Gauss-Legendre nodes in each bin. The area's factor r cancels a profile's 1/r singularity. */
const NODES = BIN_EDGES.slice(1).flatMap((outer, bin) =>
  gaussRule(NODES_PER_BIN, BIN_EDGES[bin], outer).map(({ x, weight }) => ({
    radius: x,
    area: 2 * Math.PI * x * weight,
  })),
);

function exitsAt(azimuths: { x: number; y: number }[]): ExitPoints {
  const texels = azimuths.flatMap(({ x, y }) =>
    NODES.flatMap(({ radius }) => [radius * x, radius * y, 0, 0]),
  );
  return { texels: new Float32Array(texels), width: NODES.length };
}

let exitPoints: Record<'radial' | 'around', ExitPoints> | undefined;

export async function binPowersOf(
  gpu: Gpu,
  instance: Omit<ModelInstance, 'material'>,
  materials: Material[],
): Promise<ModelBins[]> {
  exitPoints ??= { radial: exitsAt([{ x: 1, y: 0 }]), around: exitsAt(AZIMUTHS) };
  const exits = exitPoints[instance.model.attributes.includes('radial') ? 'radial' : 'around'];
  const { length } = exits.texels;
  const perDraw = Math.floor((4 * MAX_TEXELS) / length);
  const results: ModelBins[] = [];
  while (results.length < materials.length) {
    const batch = materials.slice(results.length, results.length + perDraw);
    const values = checked(await evaluateInMedia(gpu, instance, batch, exits), instance.model);
    results.push(...batch.map((_, k) => integrate(values.subarray(k * length, (k + 1) * length))));
  }
  return results;
}

/** `values` is RGBA at each node, for each azimuth in turn. */
function integrate(values: Float32Array): ModelBins {
  const powers = new Float64Array(3 * BIN_COUNT);
  const azimuths = values.length / (4 * NODES.length);
  let isFaulty = false;
  for (let texel = 0; texel < values.length / 4; texel++) {
    const node = texel % NODES.length;
    const { radius, area } = NODES[node];
    for (let c = 0; c < 3; c++) {
      const value = values[4 * texel + c];
      if (Number.isFinite(value))
        powers[3 * Math.floor(node / NODES_PER_BIN) + c] += (value * area) / azimuths;
      else isFaulty ||= radius < FURTHEST_CHECKED;
    }
  }
  return { powers, isFaulty };
}
