import type { Size } from '../pipeline';
import type { Uniforms } from './gpu';

/** What a test may add to any picture's settings. */
interface Diagnostics extends Size {
  /** A pixel with a sample that is NaN or infinite becomes so too. Otherwise that sample counts as 0. */
  marksNonFinite?: boolean;
}

/** Those of shaders/common/finite.glsl. */
export function diagnosticUniforms({ marksNonFinite = false }: Diagnostics): Uniforms {
  return { marksNonFinite };
}
