/** Workspaces are named layouts. Each keeps the changes that the user makes to it. */
import type { DockviewApi } from 'dockview-react';
import { InputError } from '../../core/errors';
import { isBundledWorkspace, type Workspace, WORKSPACE_NAMES } from '../../core/workspaces';
import { request } from '../host/host';
import { attempt } from '../store/notices';
import { getState, setState, type State, useStore } from '../store/state';
import { focusGroup } from './dock-keys';
import { initialLayout } from './initial-layouts';
import { adoptDock, applyLayout, dockSize, panelFor, reportLayout, showWidget } from './layout';
import { type WidgetId, widgetOf } from './widgets';

/** The workspace that takes a session's layout if no other is arranged like it. */
const SESSION_LAYOUT = 'Session';

function initialOf({ name, initial }: Workspace): unknown {
  return isBundledWorkspace(name) ? initialLayout(name, dockSize()) : initial;
}

function layoutOf(workspace: Workspace): unknown {
  return workspace.layout ?? initialOf(workspace);
}

/** The widgets in each of a layout's groups, whatever their sizes. */
function groupsOf(layout: unknown): string[][] {
  const groups: string[][] = [];
  JSON.stringify(layout, (key, value: unknown) => {
    if (key === 'views' && Array.isArray(value)) groups.push(value.map(String));
    // Floating and popped-out groups are listed after the docked ones, under these keys.
    if (key === 'floatingGroups' || key === 'popoutGroups') groups.push([key]);
    return value;
  });
  return groups;
}

/** All workspaces, with the dock's present layout in the current one. */
function upToDate(): Workspace[] {
  const { workspaces, layout } = getState();
  return workspaces.all.map((each) => (each.name === workspaces.current ? { ...each, layout } : each));
}

function store(): void {
  const { workspaces, layout = null } = getState();
  attempt(request('saveLayout', { layout, workspaces: { ...workspaces, all: upToDate() } }));
}

/** Makes a workspace the current one, and adds it if it is new. A damaged layout gives way to the initial one. */
function enter(workspace: Workspace, others = upToDate()): void {
  const { name } = workspace;
  const isListed = others.some((each) => each.name === name);
  const all = isListed
    ? others.map((each) => (each.name === name ? workspace : each))
    : [...others, workspace];
  setState({ workspaces: { current: name, all } });
  const focused = document.activeElement;
  if (!applyLayout(layoutOf(workspace)) && !applyLayout(initialOf(workspace)))
    applyLayout(initialLayout(WORKSPACE_NAMES[0], dockSize()));
  // A widget loses the keyboard's focus when it is moved or closed.
  if (focused === document.activeElement) return;
  if (focused instanceof HTMLElement) focused.focus();
  if (focused !== document.activeElement) focusGroup(1);
}

function named(name: string): Workspace {
  return getState().workspaces.all.find((each) => each.name === name) ?? { name };
}

export function switchWorkspace(name: string): void {
  if (name === getState().workspaces.current) return;
  reportLayout();
  enter(named(name));
}

export function resetLayout(): void {
  enter({ ...named(getState().workspaces.current), layout: undefined });
}

/** Saves the present layout as one of the user's own workspaces, in place of any that has this name. */
export function saveWorkspace(name: string): void {
  if ([...WORKSPACE_NAMES, SESSION_LAYOUT].some((each) => each.toLowerCase() === name.toLowerCase()))
    throw new InputError(`'${name}' is the name of a bundled workspace. Choose another name.`);
  reportLayout();
  enter({ name, initial: getState().layout });
  store();
}

export function deleteWorkspace(name: string): void {
  if (name === getState().workspaces.current) switchWorkspace(WORKSPACE_NAMES[0]);
  setState(({ workspaces }) => ({
    workspaces: { ...workspaces, all: workspaces.all.filter((each) => each.name !== name) },
  }));
  store();
}

/** Opens a session's layout in the workspace that has the same groups, so that it never replaces another arrangement. */
function openLayout(layout: Workspace['layout']): void {
  const arrangementOf = (each: unknown): string => JSON.stringify(groupsOf(each));
  const alike = upToDate().filter((each) => arrangementOf(layoutOf(each)) === arrangementOf(layout));
  const workspace = alike.find(({ name }) => name === getState().workspaces.current) ?? alike.at(0);
  enter({ ...(workspace ?? { name: SESSION_LAYOUT, initial: layout }), layout });
}

/** Shows the result of an action. If the layout lacks its widget, the first workspace that has it takes over. */
export function revealWidget(id: WidgetId): void {
  const home = upToDate().find((each) => groupsOf(layoutOf(each)).flat().includes(widgetOf(id)));
  if (home && !panelFor(id)) switchWorkspace(home.name);
  showWidget(id);
}

export function startWorkspaces(api: DockviewApi): void {
  adoptDock(api, store);
  const { current, all } = getState().workspaces;
  enter(named(current), all);
  const follow = ({ wantedWidget, wantedLayout }: State, before?: State): void => {
    if (wantedLayout && wantedLayout !== before?.wantedLayout) {
      if ('layout' in wantedLayout) openLayout(wantedLayout.layout);
      else switchWorkspace(wantedLayout.workspace);
    }
    if (!wantedWidget || wantedWidget === before?.wantedWidget) return;
    const { id, or } = wantedWidget;
    if (panelFor(id) || !or || !panelFor(or)?.api.isVisible) revealWidget(id);
  };
  follow(getState());
  useStore.subscribe(follow);
}
