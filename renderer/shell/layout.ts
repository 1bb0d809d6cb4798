/** The dock's present layout: showing widgets in it, replacing it, and reporting its changes. */
import type { DockviewApi, DockviewGroupPanel, IDockviewPanel, SerializedDockview } from 'dockview-react';
import type { View } from '../../core/views';
import type { Size } from '../pipelines/pipeline';
import { getState, setState, type State } from '../store/state';
import { CONTROLS_WIDTH, isControls, isView, panelOf, type WidgetId, widgetOf } from './widgets';

const SAVE_DELAY_MS = 200;

let dock: DockviewApi | undefined;

function sideOf(id: string): 'left' | 'right' {
  return isControls(id) ? 'left' : 'right';
}

/** The dock's size, or the window's while the dock has none yet. */
export function dockSize(): Size {
  return { width: dock?.width || innerWidth, height: dock?.height || innerHeight };
}

export function dockGroups(): DockviewGroupPanel[] {
  return dock?.groups ?? [];
}

export function panelFor(id: WidgetId): IDockviewPanel | undefined {
  return dock?.getPanel(widgetOf(id));
}

/** Brings a widget to the front. One that is not in the layout opens as a tab in the largest group of its kind. */
export function showWidget(wanted: WidgetId): void {
  const [id, panel] = [widgetOf(wanted), panelFor(wanted)];
  panel?.api.setActive();
  panel?.api.getWindow().focus();
  if (panel) return;
  const areaOf = ({ group }: IDockviewPanel): number => group.width * group.height;
  const neighbour = dock?.panels
    .filter((other) => isControls(other.id) === isControls(id) && other.api.location.type === 'grid')
    .toSorted((a, b) => areaOf(b) - areaOf(a))
    .at(0);
  const added = dock?.addPanel({
    ...panelOf(id),
    component: id,
    position: neighbour ? { referencePanel: neighbour } : { direction: sideOf(id) },
  });
  if (added && !neighbour) narrowControls();
}

/** Puts a floating or popped-out widget back on its usual side. */
export function dockWidget(panel: IDockviewPanel): void {
  panel.group.api.moveTo({ position: sideOf(panel.id) });
  narrowControls();
}

/** Resets the width of the columns of controls: Dockview gives a new column an equal part, more than they need. */
function narrowControls(): void {
  for (const { api, panels } of dockGroups())
    if (api.location.type === 'grid' && panels.every(({ id }) => isControls(id)))
      api.setSize({ width: CONTROLS_WIDTH });
}

/**
 * Replaces the layout, and returns whether it holds any widget. Widgets that both layouts have keep their pictures.
 * URLs are stripped, since the layout may come from someone else's file.
 */
export function applyLayout(stored: unknown): boolean {
  if (!dock) return false;
  try {
    const layout = JSON.parse(
      JSON.stringify(stored, (key, value: unknown) => (key === 'url' ? undefined : value)),
    ) as SerializedDockview;
    dock.fromJSON(layout, { reuseExistingPanels: true });
  } catch {
    dock.clear();
  }
  reportLayout();
  return dock.panels.length > 0;
}

/** Tells the store the layout and the view on show, which a session saves. */
export function reportLayout(): void {
  const api = dock;
  if (!api) return;
  const views = [api.activePanel, ...api.panels].filter((panel) => panel?.api.isVisible && isView(panel.id));
  const layout = JSON.parse(JSON.stringify(api.toJSON())) as State['layout'];
  const kept = api.getPanel(getState().shownView ?? '');
  const shown = views[0] === api.activePanel || !kept?.api.isVisible ? views.at(0) : kept;
  setState(({ shownView }) => ({ layout, shownView: (shown?.id as View | undefined) ?? shownView }));
}

/** Takes charge of the dock, and calls `save` soon after each change of its layout. */
export function adoptDock(api: DockviewApi, save: () => void): void {
  dock = api;
  let timer: number | undefined;
  let leaving = false;
  const saveNow = (): void => {
    clearTimeout(timer);
    timer = undefined;
    save();
  };
  const saveSoon = (): void => {
    clearTimeout(timer);
    if (leaving) return;
    reportLayout();
    timer = setTimeout(saveNow, SAVE_DELAY_MS);
  };
  for (const listen of [
    api.onDidLayoutChange,
    api.onDidPopoutGroupSizeChange,
    api.onDidPopoutGroupPositionChange,
  ])
    listen(saveSoon);
  // Closing the app also closes its pop-out windows, which must not be saved as a change of layout.
  const leave = (): void => {
    if (timer !== undefined) saveNow();
    leaving = true;
    // The user may still cancel the closing.
    setTimeout(() => (leaving = false), 5 * SAVE_DELAY_MS);
  };
  window.addEventListener('beforeunload', leave, { capture: true });
}
