import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './files';

const TABS = {
  cloud: 'Point Cloud',
  pencil: 'Pencil Plot',
  'sphere-model': 'Model Sphere',
  'sphere-reference': 'Reference Sphere',
  scene: 'Scene',
  compare: 'Compare',
  errorMap: 'Error Map',
  brdf: 'BRDF',
  editor: 'Editor',
};

const group = (id, size, views) => ({ type: 'leaf', size, data: { id, views, activeView: views[0] } });

/** Parameters beside one group of tabs, as the first release arranged them. */
export function tabbedLayout({ width, height } = { width: 1000, height: 560 }) {
  const data = [group('1', 340, ['parameters']), group('2', width - 340, Object.keys(TABS))];
  const panels = Object.entries({ ...TABS, parameters: 'Parameters' }).map(([id, title]) => [
    id,
    { id, contentComponent: id, title },
  ]);
  return {
    grid: { root: { type: 'branch', data }, width, height, orientation: 'HORIZONTAL' },
    panels: Object.fromEntries(panels),
    activeGroup: '2',
  };
}

/** A home whose settings hold that layout. With one view on show, a test renders only what it looks at. */
export function tabbedHome(size) {
  const home = scratchFolder();
  mkdirSync(join(home, 'config'));
  writeFileSync(
    join(home, 'config', 'settings.json'),
    JSON.stringify({ version: 1, layout: tabbedLayout(size) }),
  );
  return home;
}

export const currentWorkspace = (page) => page.locator('.workspace[aria-current=true]').textContent();

/** The group whose front tab has this title. */
export const widget = (page, title) =>
  page.locator('.dv-groupview', { has: page.locator('.dv-active-tab', { hasText: title }) });

/** The titles of the widgets on show. */
export const shownWidgets = (page) => page.locator('.dv-active-tab').allTextContents();
