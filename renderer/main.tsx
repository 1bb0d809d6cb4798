import '@fontsource-variable/inter';
import 'dockview-react/dist/styles/dockview.css';
import './styles/base.css';
import './styles/shell.css';
import './styles/top-bar.css';
import './styles/controls.css';
import './styles/import.css';
import './styles/material.css';
import './styles/look.css';
import './styles/widgets.css';
import './styles/plots.css';
import './styles/compare.css';
import './styles/error-map.css';
import './styles/scene.css';
import './styles/maps.css';
import './styles/editor.css';
import './styles/tuner.css';
import './styles/dialogs.css';
import './styles/gallery.css';
import './styles/export-material.css';
import { createRoot } from 'react-dom/client';
import { isDesktop } from './host/host';
import { runMenuCommand } from './shell/commands';
import { Dialogs } from './shell/dialogs/Dialogs';
import { Dock } from './shell/Dock';
import { MenuBar } from './shell/MenuBar';
import { Notices } from './shell/Notices';
import { Tooltips } from './shell/Tooltips';
import { attachToWindow, followTitle } from './shell/window-events';
import { WorkspaceBar } from './shell/WorkspaceBar';
import { notifyFailure } from './store/notices';
import { start } from './store/start';

attachToWindow(window);
followTitle();
await start(runMenuCommand).catch((error: unknown) => notifyFailure(error));

createRoot(
  document.body.appendChild(Object.assign(document.createElement('div'), { className: 'app' })),
).render(
  <>
    <header className="top-bar">
      <h1 className="brand">BSSRDF Explorer</h1>
      {!isDesktop && <MenuBar />}
      <WorkspaceBar />
    </header>
    <Dock />
    <Notices />
    <Dialogs />
    <Tooltips />
  </>,
);
