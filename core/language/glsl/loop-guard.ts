/** An infinite loop can hang the GPU, so every loop in user code counts its iterations and stops at a limit. */
import { formatCount } from '../../numbers';
import { mangle } from './names';

/** The limit on all loops together, per call from the app. Mesa's llvmpipe silently ends loops at 65,535. */
const MAX_ITERATIONS = 60_000;
export const LOOP_LIMIT_MESSAGE = `it was stopped after ${formatCount(MAX_ITERATIONS)} loop iterations; a loop may be endless`;

/** The counter's name. Mangling never puts a 2 after an underscore, so no user identifier can collide with it. */
const COUNTER = `${mangle('loop')}_2`;

export const LOOP_COUNTER = `\nint ${COUNTER} = 0;`;
/** A GLSL expression: whether the limit was exceeded. It then stays true, and every later loop exits at once. */
export const LOOP_LIMIT_EXCEEDED = `(${COUNTER} > ${MAX_ITERATIONS})`;
/** A GLSL statement that resets the counter, unless the limit was exceeded. It starts each call from the app. */
export const RESET_LOOP_COUNTER = `${COUNTER} = ${LOOP_LIMIT_EXCEEDED} ? ${COUNTER} : 0;`;

export function withLoopGuard(body: string): string {
  return `{ if (++${COUNTER} > ${MAX_ITERATIONS}) break; ${body} }`;
}
