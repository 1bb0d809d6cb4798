/** Where the widgets are: the default arrangement, and remembering the user's. */
import type { AddPanelOptions, DockviewApi, IDockviewPanel, SerializedDockview } from 'dockview-react';
import { type View, VIEW_NAMES } from '../../core/views';
import { request } from '../host/host';
import { attempt } from '../store/notices';
import { getState, setState, type State, useStore } from '../store/state';

const PARAMETERS_WIDTH = 340;
const SAVE_DELAY_MS = 200;

/** In the order in which the default layout adds them. */
const WIDGETS = {
  cloud: { title: VIEW_NAMES.cloud, position: { direction: 'right' } },
  pencil: { title: 'Pencil Plot', position: { direction: 'right' } },
  'sphere-model': { title: VIEW_NAMES['sphere-model'], position: { direction: 'right' } },
  'sphere-reference': { title: VIEW_NAMES['sphere-reference'], position: { direction: 'right' } },
  scene: { title: VIEW_NAMES.scene, position: { direction: 'right' } },
  compare: { title: 'Compare', position: { direction: 'right' } },
  brdf: { title: 'BRDF', position: { direction: 'right' } },
  editor: { title: 'Editor', position: { direction: 'right' } },
  parameters: {
    title: 'Parameters',
    position: { direction: 'left' },
    initialWidth: PARAMETERS_WIDTH,
    minimumWidth: 280,
  },
} satisfies Record<string, Partial<AddPanelOptions>>;

export type WidgetId = keyof typeof WIDGETS;

let dock: DockviewApi | undefined;

export function showWidget(id: WidgetId): void {
  const panel = dock?.getPanel(id);
  panel?.api.setActive();
  panel?.api.getWindow().focus();
  if (panel) return;
  // The views share the room as tabs.
  const view =
    id === 'parameters'
      ? undefined
      : dock?.panels.find((other) => other.id !== 'parameters' && other.api.location.type === 'grid');
  dock?.addPanel({ id, component: id, ...WIDGETS[id], ...(view && { position: { referencePanel: view } }) });
  narrowParameters();
}

/** Puts a floating or popped-out widget back on its usual side. */
export function dockWidget(panel: IDockviewPanel): void {
  panel.group.api.moveTo({ position: WIDGETS[panel.id as WidgetId].position.direction });
  narrowParameters();
}

/** A new column takes an equal share of the room, which is more than controls need. */
function narrowParameters(): void {
  const group = dock?.getPanel('parameters')?.group;
  if (group?.api.location.type === 'grid' && group.panels.length === 1)
    group.api.setSize({ width: PARAMETERS_WIDTH });
}

export function resetLayout(): void {
  dock?.clear();
  for (const id of Object.keys(WIDGETS) as WidgetId[]) showWidget(id);
  showWidget('cloud');
}

/** A layout that cannot be restored gives way to the default. It may come from someone else's file, so it names no address. */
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
      (panel) => panel?.api.isVisible && panel.id in VIEW_NAMES,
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
  // Closing the app also closes its pop-out windows, which is no change of the user's.
  const leave = (): void => {
    if (timer !== undefined) save();
    leaving = true;
    // The user may yet choose to stay.
    setTimeout(() => (leaving = false), 5 * SAVE_DELAY_MS);
  };
  window.addEventListener('beforeunload', leave, { capture: true });
}
