/** No driver can be trusted to end a loop, so every loop of the user's counts its turns and gives up. */
import { formatCount } from '../../numbers';
import { mangle } from './names';

/** In one call from the app. Mesa's software driver allows little more. */
const MAX_ITERATIONS = 60_000;
export const ENDLESS_LOOP = `it was stopped after ${formatCount(MAX_ITERATIONS)} turns of its loops; one may never end`;

/** Mangling never puts a 2 after an underscore, so no name of the user's is this one. */
const COUNTER = `${mangle('loop')}_2`;

export const LOOP_COUNTER = `\nint ${COUNTER} = 0;`;
/** An expression. Once true it stays so, and every later loop ends at once. */
export const RAN_AWAY = `(${COUNTER} > ${MAX_ITERATIONS})`;
/** A statement for the start of each call from the app. */
export const COUNT_AFRESH = `${COUNTER} = ${RAN_AWAY} ? ${COUNTER} : 0;`;

export function guarded(body: string): string {
  return `{ if (++${COUNTER} > ${MAX_ITERATIONS}) break; ${body} }`;
}
