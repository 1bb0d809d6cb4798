import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import { type Command, type CommandId, commandsIn } from '../../core/commands';

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

export function installMenu(run: (id: CommandId) => void): void {
  const isMac = process.platform === 'darwin';
  const items = (menu: Command['menu']): MenuItemConstructorOptions[] =>
    commandsIn(menu).flatMap(({ id, label, shortcut, separated }) => {
      const item = { id, label, accelerator: shortcut, click: () => run(id) };
      return separated ? [SEPARATOR, item] : [item];
    });

  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: [...items('File'), SEPARATOR, { role: isMac ? 'close' : 'quit' }] },
      { role: 'editMenu' },
      { label: '&Model', submenu: items('Model') },
      {
        label: '&View',
        submenu: [
          ...items('View'),
          SEPARATOR,
          { role: 'zoomIn' },
          { role: 'zoomOut' },
          { role: 'resetZoom' },
          { role: 'togglefullscreen' },
        ],
      },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      { role: 'help', submenu: [{ role: 'about' }, { role: 'toggleDevTools' }] },
    ]),
  );
}
