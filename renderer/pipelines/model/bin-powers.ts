/** Integrates a model's own GLSL over the bins of core/sweep/bins.ts, for many materials in each draw. */
import { MODEL_MEDIUM } from '../../../core/gpu-layout/scattering';
import type { ModelInstance } from '../../../core/job/job';
import { fresnelMoments } from '../../../core/optics/fresnel';
import type { Material } from '../../../core/optics/material';
import { gaussRule } from '../../../core/optics/quadrature';
import { grey } from '../../../core/optics/rgb';
import { type ModelBins, BIN_COUNT, BIN_EDGES } from '../../../core/sweep/bins';
import type { Gpu } from '../gpu/gpu';
import { dataTexture, floatTarget } from '../gpu/textures';
import { AZIMUTHS, checked, FURTHEST_CHECKED, modelUniforms } from './evaluate';

const NODES_PER_BIN = 4;
/** The texels of one draw. A model may loop 60,000 times in each, so this bounds the draw's time. */
const MAX_TEXELS = 2 ** 15;

/** Gauss-Legendre nodes in each bin. The area's factor r cancels a profile's 1/r singularity. */
const NODES = BIN_EDGES.slice(1).flatMap((outer, bin) =>
  gaussRule(NODES_PER_BIN, BIN_EDGES[bin], outer).map(({ x, weight }) => ({
    radius: x,
    area: 2 * Math.PI * x * weight,
  })),
);

export async function binPowersOf(
  gpu: Gpu,
  { model, parameters }: Omit<ModelInstance, 'material'>,
  materials: Material[],
): Promise<ModelBins[]> {
  const azimuths = model.attributes.includes('radial') ? [{ x: 1, y: 0 }] : AZIMUTHS;
  const exits = dataTexture(exitsAt(azimuths), NODES.length);
  const perDraw = Math.min(Math.floor(MAX_TEXELS / (NODES.length * azimuths.length)), materials.length);
  const target = floatTarget(NODES.length, Math.max(perDraw, 1) * azimuths.length);
  const results: ModelBins[] = [];
  try {
    while (results.length < materials.length) {
      // The last draw is filled up with the last material.
      const batch = Array.from(
        { length: perDraw },
        (_, k) => materials[Math.min(results.length + k, materials.length - 1)],
      );
      const media = dataTexture(packedMedia(batch), MODEL_MEDIUM.texels);
      const uniforms = modelUniforms({ model, parameters, material: batch[0] });
      try {
        gpu.draw(
          { fragment: 'model/bins.frag', model },
          { ...uniforms, exits, media, rowsPerMedium: azimuths.length },
          target,
        );
        const values = checked(await gpu.readFloats(target), model);
        const length = values.length / perDraw;
        for (let k = 0; k < perDraw && results.length < materials.length; k++)
          results.push(integrate(values.subarray(k * length, (k + 1) * length)));
      } finally {
        media.dispose();
      }
    }
    return results;
  } finally {
    exits.dispose();
    target.dispose();
  }
}

function exitsAt(azimuths: { x: number; y: number }[]): Float32Array {
  return new Float32Array(
    azimuths.flatMap(({ x, y }) => NODES.flatMap(({ radius }) => [radius * x, radius * y, 0, 0])),
  );
}

function packedMedia(materials: Material[]): Float32Array {
  const moments = new Map(
    [...new Set(materials.map(({ ior }) => ior))].map((ior) => [ior, fresnelMoments(ior)]),
  );
  return new Float32Array(
    materials.flatMap((material) =>
      MODEL_MEDIUM.pack({
        ...material,
        fresnelMoments: moments.get(material.ior) ?? [0, 0],
        reflectance: grey(1),
        meanTransmittance: 1,
      }),
    ),
  );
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
