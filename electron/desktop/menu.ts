import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import type { FileRef, HostEvent } from '../../core/bridge';
import { type Command, commandsIn } from '../../core/commands';

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

export function installMenu(emit: (event: HostEvent) => void, recent: FileRef[]): void {
  const isMac = process.platform === 'darwin';
  // The page handles the shortcuts itself, because a text field may need one, such as undo, for its own text.
  const items = (menu: Command['menu']): MenuItemConstructorOptions[] =>
    commandsIn(menu).flatMap(({ id, label, help, shortcut, separated }) => {
      const item = {
        id,
        label,
        toolTip: help,
        // macOS registers every accelerator, and a bare letter must reach the text fields.
        accelerator: isMac && shortcut?.length === 1 ? undefined : shortcut,
        registerAccelerator: false,
        click: () => emit({ type: 'command', id }),
      };
      return separated ? [SEPARATOR, item] : [item];
    });
  const openRecent: MenuItemConstructorOptions = {
    id: 'openRecent',
    label: 'Open Recent',
    enabled: recent.length > 0,
    submenu: recent.map((file) => ({
      label: file.path.replaceAll('&', '&&'),
      click: () => emit({ type: 'openFiles', files: [file] }),
    })),
  };
  const roles = (...names: MenuItemConstructorOptions['role'][]): MenuItemConstructorOptions[] => [
    SEPARATOR,
    ...names.map((role) => ({ role })),
  ];
  const file = items('File');

  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: [
          ...file.toSpliced(file.findIndex(({ id }) => id === 'open') + 1, 0, openRecent),
          ...roles(isMac ? 'close' : 'quit'),
        ],
      },
      { label: '&Edit', submenu: [...items('Edit'), ...roles('cut', 'copy', 'paste', 'selectAll')] },
      { label: '&Model', submenu: items('Model') },
      {
        label: '&View',
        submenu: [...items('View'), ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen')],
      },
      { label: '&Workspace', submenu: items('Workspace') },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      { role: 'help', submenu: [...items('Help'), ...roles('about', 'toggleDevTools')] },
    ]),
  );
}
