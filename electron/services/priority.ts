import { constants, setPriority } from 'node:os';

/** Lowers the scheduling priority of this process or, on Linux, of this thread. */
export function lowerPriority(): void {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The priority is already lower, and raising it is not permitted.
  }
}
