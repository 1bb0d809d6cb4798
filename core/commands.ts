export interface Command {
  id: string;
  label: string;
  menu: 'File' | 'Model' | 'View';
  /** In Electron's notation. */
  shortcut?: string;
  /** Starts a new group in its menu. */
  separated?: boolean;
}

/** Feeds Electron's menus, and the menu and shortcuts of the page in a browser. */
export const COMMANDS = [
  { id: 'open', label: 'Open…', menu: 'File', shortcut: 'CmdOrCtrl+O' },
  { id: 'saveCloud', label: 'Save Cloud as PTC…', menu: 'File' },
  { id: 'openBundledMesh', label: 'Show the Flame', menu: 'File', separated: true },
  { id: 'openSphere', label: 'Show the Sphere', menu: 'File' },
  { id: 'openBox', label: 'Show the Box', menu: 'File' },
  { id: 'reloadModel', label: 'Reload Selected Model', menu: 'Model', shortcut: 'CmdOrCtrl+Shift+L' },
  { id: 'nextModel', label: 'Select Next Model', menu: 'Model', shortcut: 'CmdOrCtrl+]' },
  { id: 'closeModel', label: 'Close Selected Model', menu: 'Model' },
  { id: 'compareWithRandomWalk', label: 'Compare with the Random Walk', menu: 'Model' },
  { id: 'openBundledModels', label: 'Load Bundled Models', menu: 'Model', separated: true },
  { id: 'showParameters', label: 'Parameters', menu: 'View' },
  { id: 'showCloud', label: 'Point Cloud', menu: 'View' },
  { id: 'showPencil', label: 'Pencil Plot', menu: 'View' },
  { id: 'showModelSphere', label: 'Model Sphere', menu: 'View' },
  { id: 'showReferenceSphere', label: 'Reference Sphere', menu: 'View' },
  { id: 'showScene', label: 'Scene', menu: 'View' },
  { id: 'showCompare', label: 'Compare', menu: 'View' },
  { id: 'resetCamera', label: 'Reset Camera', menu: 'View', separated: true },
  { id: 'resetLayout', label: 'Reset Layout', menu: 'View' },
] as const satisfies Command[];

export type CommandId = (typeof COMMANDS)[number]['id'];

export const MENUS = ['File', 'Model', 'View'] as const;

export function commandsIn(menu: Command['menu']): (Command & { id: CommandId })[] {
  return COMMANDS.filter((command) => command.menu === menu);
}
