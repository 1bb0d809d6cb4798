import type { CompareSide } from '../../../core/session/compare';
import { type ModelEntry, type Session, shownEntry } from '../../../core/session/session';
import { isGroundTruth, VIEWS } from '../../../core/views';

export const SIDE_LETTERS = ['A', 'B'] as const;

/** The model of each side. A random walk takes its material from the model that it is compared with. */
export function sideEntries(session: Session): (ModelEntry | undefined)[] {
  const { sides } = session.compare;
  const entryOf = ({ view, model }: CompareSide): ModelEntry | undefined =>
    (!isGroundTruth(view) && session.models.find(({ path }) => path === model)) || shownEntry(session);
  return sides.map((side, k) => entryOf(isGroundTruth(side.view) ? sides[1 - k] : side));
}

export function titleOf({ view }: CompareSide, entry: ModelEntry | undefined): string {
  return isGroundTruth(view) || view === 'scene' || !entry
    ? VIEWS[view].label
    : `${VIEWS[view].label}, ${entry.name}`;
}
