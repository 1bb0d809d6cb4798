import { constants, setPriority } from 'node:os';

/** Of this process or, on Linux, this thread. */
export function lowerPriority(): void {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It is lower already.
  }
}
