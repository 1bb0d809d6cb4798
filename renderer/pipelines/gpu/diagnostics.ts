import type { Size } from '../pipeline';
import type { Uniforms } from './gpu';

/** Options that a test may add to any job. */
interface Diagnostics extends Size {
  /** Whether a NaN or infinite sample propagates to its pixel. Otherwise such a sample counts as 0. */
  marksNonFinite?: boolean;
}

/** The uniforms of shaders/common/finite.glsl. */
export function diagnosticUniforms({ marksNonFinite = false }: Diagnostics): Uniforms {
  return { marksNonFinite };
}
