/** A model's own GLSL as the `RadialModel` of a fit, which asks for many pairs of coefficients at once. */
import { InputError } from '../../../core/errors';
import { MODEL_MEDIUM } from '../../../core/gpu-layout/scattering';
import type { ModelInstance } from '../../../core/job/job';
import { LOOP_LIMIT_MESSAGE } from '../../../core/language/glsl/loop-guard';
import { fresnelMoments } from '../../../core/optics/fresnel';
import { grey } from '../../../core/optics/rgb';
import type { Checkpoint } from '../../../core/profiles/reweighted-model';
import type { Coefficients, RadialModel } from '../../../core/profiles/samples';
import type { Gpu } from '../gpu/gpu';
import { dataTexture, floatTarget } from '../gpu/textures';
import { modelUniforms } from './evaluate';

/** The texels of one draw, which bound its time, and its longest side, which every GPU allows. */
const [MAX_TEXELS, MAX_SIDE] = [2 ** 15, 2048];

export function radialModelOf(gpu: Gpu, instance: ModelInstance, checkpoint?: Checkpoint): RadialModel {
  let hasEnded = false;
  return async (media, radii, channel) => {
    const profiles = media.map(() => new Float32Array(radii.length));
    const width = Math.min(radii.length, MAX_SIDE);
    const height = Math.min(Math.floor(MAX_TEXELS / width), MAX_SIDE);
    for (let row = 0; row < media.length; row += height) {
      for (let column = 0; column < radii.length; column += width) {
        await checkpoint?.();
        const part = radii.slice(column, column + width);
        const values = await draw(gpu, instance, media.slice(row, row + height), part);
        for (let texel = 0; texel < values.length / 4; texel++) {
          // The search tries extreme media, so a loop that does not end in one of them only rules that medium out.
          const ends = values[4 * texel + 3] !== 0;
          hasEnded ||= ends;
          profiles[row + Math.floor(texel / part.length)][column + (texel % part.length)] = ends
            ? values[4 * texel + channel]
            : NaN;
        }
      }
    }
    if (!hasEnded) throw new InputError(LOOP_LIMIT_MESSAGE, instance.model.file);
    return profiles;
  };
}

/** RGBA at each radius, in one row for each medium. */
async function draw(
  gpu: Gpu,
  instance: ModelInstance,
  coefficients: Coefficients[],
  radii: number[],
): Promise<Float32Array> {
  const { g, ior } = instance.material;
  const shared = { g, ior, fresnelMoments: fresnelMoments(ior), reflectance: grey(1), meanTransmittance: 1 };
  const packed = coefficients.flatMap(({ sigmaA, sigmaS }) =>
    MODEL_MEDIUM.pack({ ...shared, sigmaA: grey(sigmaA), sigmaS: grey(sigmaS) }),
  );
  const media = dataTexture(new Float32Array(packed), MODEL_MEDIUM.texels);
  const exits = dataTexture(new Float32Array(radii.flatMap((radius) => [radius, 0, 0, 0])), radii.length);
  const target = floatTarget(radii.length, coefficients.length);
  try {
    gpu.draw(
      { fragment: 'model/bins.frag', model: instance.model },
      { ...modelUniforms(instance), exits, media, rowsPerMedium: 1 },
      target,
    );
    return await gpu.readFloats(target);
  } finally {
    for (const resource of [media, exits, target]) resource.dispose();
  }
}
