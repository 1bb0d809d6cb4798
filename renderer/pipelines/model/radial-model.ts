/** A model's own GLSL as the `RadialModel` of a fit, which asks for many pairs of coefficients at once. */
import { type Checkpoint, InputError } from '../../../core/errors';
import type { ModelInstance } from '../../../core/job/job';
import { LOOP_LIMIT_MESSAGE } from '../../../core/language/glsl/loop-guard';
import { grey } from '../../../core/optics/rgb';
import type { RadialModel } from '../../../core/profiles/samples';
import type { Gpu } from '../gpu/gpu';
import { evaluateInMedia, MAX_TEXELS } from './evaluate-in-media';

/** The longest side of a draw, which every GPU allows. */
const MAX_SIDE = 2048;

export function radialModelOf(gpu: Gpu, instance: ModelInstance, checkpoint?: Checkpoint): RadialModel {
  let hasEnded = false;
  return async (media, radii, channel) => {
    const profiles = media.map(() => new Float32Array(radii.length));
    const materials = media.map(({ sigmaA, sigmaS }) => ({
      ...instance.material,
      sigmaA: grey(sigmaA),
      sigmaS: grey(sigmaS),
    }));
    const width = Math.min(radii.length, MAX_SIDE);
    const height = Math.min(Math.floor(MAX_TEXELS / width), MAX_SIDE);
    for (let row = 0; row < media.length; row += height) {
      for (let column = 0; column < radii.length; column += width) {
        await checkpoint?.();
        const part = radii.slice(column, column + width);
        const exits = {
          texels: new Float32Array(part.flatMap((radius) => [radius, 0, 0, 0])),
          width: part.length,
        };
        const values = await evaluateInMedia(gpu, instance, materials.slice(row, row + height), exits);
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
