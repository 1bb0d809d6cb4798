/** The keys that Dockview's free edition lacks. It moves between a group's tabs, shows one and closes one itself. */
import { ARROWS } from '../controls/navigation-keys';
import { dockGroups } from './layout';

/** In CSS pixels. */
const RESIZE_STEP = 20;

/** Moves the focus to the tab of the next group of widgets, or with -1 of the previous one, in any window. */
export function focusGroup(step: 1 | -1): void {
  const groups = dockGroups().filter(({ activePanel }) => activePanel);
  const current = groups.findIndex(({ api }) => api.isActive);
  const isInside = groups[current]?.element.matches(':focus-within');
  const group = groups.at((Math.max(current, 0) + (isInside ? step : 0)) % groups.length);
  group?.api.setActive();
  group?.api.getWindow().focus();
  group?.element.querySelector<HTMLElement>('[role=tab][aria-selected=true]')?.focus();
}

/** Shift and an arrow key on a tab resize its group: right and down make it larger. */
export function resizeFromTab(event: KeyboardEvent): void {
  const [arrow, target] = [ARROWS[event.key], event.target as Element];
  if (!arrow || !event.shiftKey || !target.matches('.dv-tab')) return;
  event.preventDefault();
  event.stopPropagation();
  const group = dockGroups().find(({ element }) => element.contains(target));
  group?.api.setSize(
    arrow[0]
      ? { width: group.width + RESIZE_STEP * arrow[0] }
      : { height: group.height - RESIZE_STEP * arrow[1] },
  );
}
