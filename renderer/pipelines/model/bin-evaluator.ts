/** A model's own GLSL as the tuner's `BinEvaluator`, which asks for many sets of values at once. */
import { InputError } from '../../../core/errors';
import { LOOP_LIMIT_MESSAGE } from '../../../core/language/glsl/loop-guard';
import type { Model } from '../../../core/language/model';
import type { BinEvaluator } from '../../../core/tuning/objective';
import type { Gpu } from '../gpu/gpu';
import { binPowersOf } from './bin-powers';

export function binEvaluatorOf(gpu: Gpu, model: Model): BinEvaluator {
  // The sets are drawn together, since waiting for a draw takes far longer than a small draw itself.
  return (sets, materials) =>
    Promise.all(
      sets.map((parameters) =>
        binPowersOf(gpu, { model, parameters }, materials).catch((error: unknown) => {
          if (error instanceof InputError && error.reason === LOOP_LIMIT_MESSAGE) return null;
          throw error;
        }),
      ),
    );
}
