import { app, type BrowserWindowConstructorOptions, protocol, session } from 'electron';
import { readStaticFile } from '../services/static-files';

/** The build defines this constant, and only for `npm run dev`. No environment variable or flag can set it. */
declare const DEV_SERVER_URL: string | undefined;

export const APP_URL = DEV_SERVER_URL ?? 'app://bssrdf-explorer/';

export const WINDOW_DEFAULTS = {
  backgroundColor: '#17191d',
  webPreferences: {
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    backgroundThrottling: false,
    // The spell checker would download its dictionaries.
    spellcheck: false,
  },
} satisfies BrowserWindowConstructorOptions;

/** Registers the app's scheme and restricts navigation and new windows. It must run before the app is ready. */
export function lockDown(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, corsEnabled: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges }]);

  const isPopout = (url: string): boolean => url === `${APP_URL}popout.html`;
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event, url) => {
      // The dev server's page reloads itself.
      if (DEV_SERVER_URL && url === DEV_SERVER_URL) return;
      // A new window reaches its first page by navigating.
      if (!isPopout(url) || contents.getURL().startsWith(APP_URL)) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(({ url }) =>
      isPopout(url)
        ? { action: 'allow', overrideBrowserWindowOptions: { ...WINDOW_DEFAULTS, autoHideMenuBar: true } }
        : { action: 'deny' },
    );
  });
}

export function serveAppScheme(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  // The content security policy already forbids network and file requests. This filter is a second defence.
  session.defaultSession.webRequest.onBeforeRequest(({ url }, answer) => {
    if (DEV_SERVER_URL && url.replace(/^ws/, 'http').startsWith(DEV_SERVER_URL)) return answer({});
    return answer({ cancel: /^(https?|wss?|file):/.test(url) });
  });
  protocol.handle('app', async ({ url }) => {
    const { body, status, headers } = await readStaticFile(
      url.startsWith(APP_URL) ? new URL(url).pathname.slice(1) : '/',
    );
    return new Response(body, { status, headers });
  });
}
