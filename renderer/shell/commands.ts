import { type Command, type CommandId, COMMANDS } from '../../core/commands';
import { chooseAndOpen, openBundledMesh, saveCloud } from '../store/files';
import { loadGeometry } from '../store/geometry';
import { closeModel, openBundledModels, reloadModel, selectNextModel } from '../store/models';
import { attempt } from '../store/notices';
import { resetCamera } from '../store/session';
import { getState } from '../store/state';
import { compareWithRandomWalk } from '../store/world';
import { resetLayout, showWidget } from './layout';

const onSelected = (action: (path: string) => unknown) => (): unknown => {
  const { selected } = getState().session;
  return selected && action(selected);
};

const ACTIONS: Record<CommandId, () => unknown> = {
  open: chooseAndOpen,
  saveCloud,
  openBundledMesh,
  openSphere: () => loadGeometry({ shape: 'sphere' }),
  openBox: () => loadGeometry({ shape: 'box' }),
  reloadModel: onSelected(reloadModel),
  nextModel: selectNextModel,
  closeModel: onSelected(closeModel),
  openBundledModels,
  showParameters: () => showWidget('parameters'),
  showCloud: () => showWidget('cloud'),
  showPencil: () => showWidget('pencil'),
  showModelSphere: () => showWidget('sphere-model'),
  showReferenceSphere: () => showWidget('sphere-reference'),
  showScene: () => showWidget('scene'),
  compareWithRandomWalk,
  showCompare: () => showWidget('compare'),
  resetCamera,
  resetLayout,
};

export function runCommand(id: CommandId): void {
  attempt(Promise.resolve(ACTIONS[id]()));
}

const isMac = navigator.userAgent.includes('Mac');

export function shortcutLabel({ shortcut = '' }: Command): string {
  return shortcut.replace('CmdOrCtrl', isMac ? '⌘' : 'Ctrl');
}

/** In a browser no native menu listens for the shortcuts. */
export function handleShortcut(event: KeyboardEvent): void {
  if (!(isMac ? event.metaKey : event.ctrlKey) || event.altKey) return;
  const pressed = `CmdOrCtrl+${event.shiftKey ? 'Shift+' : ''}${event.key.toUpperCase()}`;
  const command = COMMANDS.find((each) => 'shortcut' in each && each.shortcut === pressed);
  if (!command) return;
  event.preventDefault();
  runCommand(command.id);
}
