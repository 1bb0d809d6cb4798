/** No driver can be trusted to end a loop, so every loop of the user's counts its turns and gives up. */
import { formatCount } from '../../numbers';
import { mangle } from './names';

/** In one call from the app. Mesa's software driver allows little more. */
const MOST_TURNS = 60_000;
export const ENDLESS_LOOP = `it was stopped after ${formatCount(MOST_TURNS)} turns of its loops; one may never end`;

/** Mangling never puts a 2 after an underscore, so no name of the user's is this one. */
const TURNS = `${mangle('loop')}_2`;

export const LOOP_COUNTER = `\nint ${TURNS} = 0;`;
/** An expression. Once true it stays so, and every later loop ends at once. */
export const RAN_AWAY = `(${TURNS} > ${MOST_TURNS})`;
/** A statement for the start of each call from the app. */
export const COUNT_AFRESH = `${TURNS} = ${RAN_AWAY} ? ${TURNS} : 0;`;

export function guarded(body: string): string {
  return `{ if (++${TURNS} > ${MOST_TURNS}) break; ${body} }`;
}
