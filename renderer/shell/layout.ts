/** The docking layout: the default arrangement of widgets, and saving and restoring the user's. */
import type { DockviewApi, IDockviewPanel, SerializedDockview } from 'dockview-react';
import { isTechnique, type View, VIEWS, VIEWS_WITH_WIDGETS } from '../../core/views';
import { request } from '../host/host';
import { attempt } from '../store/notices';
import { getState, setState, type State, useStore } from '../store/state';

const PARAMETERS_WIDTH = 340;
const SAVE_DELAY_MS = 200;

/** The titles of the widgets that show no single view. */
const TITLES = {
  pencil: 'Pencil Plot',
  compare: 'Compare',
  errorMap: 'Error Map',
  brdf: 'BRDF',
  editor: 'Editor',
  parameters: 'Parameters',
};

export type WidgetId = View | keyof typeof TITLES;

/** The order of the tabs in the default layout. The real-time techniques open from the View menu. */
const DEFAULT_ORDER = new Set<WidgetId>([
  'cloud',
  'pencil',
  ...VIEWS_WITH_WIDGETS.filter((view) => !isTechnique(view)),
  ...(Object.keys(TITLES) as WidgetId[]),
]);

function isView(id: string): id is View {
  return id in VIEWS;
}

function sideOf(id: string): 'left' | 'right' {
  return id === 'parameters' ? 'left' : 'right';
}

let dock: DockviewApi | undefined;

export function showWidget(wanted: WidgetId): void {
  const id = isView(wanted) && !VIEWS[wanted].hasWidget ? 'compare' : wanted;
  const panel = dock?.getPanel(id);
  panel?.api.setActive();
  panel?.api.getWindow().focus();
  if (panel) return;
  // Every widget but Parameters opens as a tab in the same group.
  const view =
    id === 'parameters'
      ? undefined
      : dock?.panels.find((other) => other.id !== 'parameters' && other.api.location.type === 'grid');
  dock?.addPanel({
    id,
    component: id,
    title: isView(id) ? VIEWS[id].label : TITLES[id],
    position: view ? { referencePanel: view } : { direction: sideOf(id) },
    ...(id === 'parameters' && { initialWidth: PARAMETERS_WIDTH, minimumWidth: 280 }),
  });
  narrowParameters();
}

/** Puts a floating or popped-out widget back on its usual side. */
export function dockWidget(panel: IDockviewPanel): void {
  panel.group.api.moveTo({ position: sideOf(panel.id) });
  narrowParameters();
}

/** Resets the Parameters column's width: Dockview gives a new column an equal part, more than the controls need. */
function narrowParameters(): void {
  const group = dock?.getPanel('parameters')?.group;
  if (group?.api.location.type === 'grid' && group.panels.length === 1)
    group.api.setSize({ width: PARAMETERS_WIDTH });
}

export function resetLayout(): void {
  dock?.clear();
  for (const id of DEFAULT_ORDER) showWidget(id);
  showWidget('cloud');
}

/** Restores a layout, or else the default. URLs are stripped, since the layout may come from someone else's file. */
function restoreLayout(api: DockviewApi, saved: unknown): void {
  try {
    const layout = JSON.parse(
      JSON.stringify(saved, (key, value: unknown) => (key === 'url' ? undefined : value)),
    ) as SerializedDockview;
    api.fromJSON(layout);
  } catch {
    api.clear();
  }
  if (api.panels.length === 0) resetLayout();
}

export function adoptDock(api: DockviewApi, saved: unknown): void {
  dock = api;
  restoreLayout(api, getState().wantedLayout?.layout ?? saved);
  const follow = ({ wantedWidget, wantedLayout }: State, before?: State): void => {
    if (before && wantedLayout && wantedLayout !== before.wantedLayout)
      restoreLayout(api, wantedLayout.layout);
    if (wantedWidget && wantedWidget !== before?.wantedWidget) showWidget(wantedWidget.id);
  };
  follow(getState());
  useStore.subscribe(follow);
  rememberLayout(api);
}

function rememberLayout(api: DockviewApi): void {
  let timer: number | undefined;
  let leaving = false;
  const save = (): void => {
    clearTimeout(timer);
    timer = undefined;
    attempt(request('saveLayout', { layout: getState().layout ?? null }));
  };
  const report = (): void => {
    const views = [api.activePanel, ...api.panels].filter(
      (panel) => panel?.api.isVisible && isView(panel.id),
    );
    const layout = JSON.parse(JSON.stringify(api.toJSON())) as State['layout'];
    const kept = api.getPanel(getState().shownView ?? '');
    const shown = views[0] === api.activePanel || !kept?.api.isVisible ? views.at(0) : kept;
    setState(({ shownView }) => ({ layout, shownView: (shown?.id as View | undefined) ?? shownView }));
  };
  const saveSoon = (): void => {
    clearTimeout(timer);
    if (leaving) return;
    report();
    timer = setTimeout(save, SAVE_DELAY_MS);
  };
  report();
  for (const listen of [
    api.onDidLayoutChange,
    api.onDidPopoutGroupSizeChange,
    api.onDidPopoutGroupPositionChange,
  ])
    listen(saveSoon);
  // Closing the app also closes its pop-out windows, which must not be saved as a change of layout.
  const leave = (): void => {
    if (timer !== undefined) save();
    leaving = true;
    // The user may still cancel the closing.
    setTimeout(() => (leaving = false), 5 * SAVE_DELAY_MS);
  };
  window.addEventListener('beforeunload', leave, { capture: true });
}
