import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, parse, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import envPaths from 'env-paths';
import type { FileRef } from '../../core/bridge';
import { FIRST_EXAMPLE } from '../../core/gallery';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : findRoot(dirname(folder));
}

export const APP_ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));
export const RENDERER_FOLDER = join(APP_ROOT, 'dist', 'renderer');
export const BUNDLED_MESH: FileRef = { path: join(APP_ROOT, 'models', 'flame.obj'), name: 'flame.obj' };
export const TEST_OBJECT = join(APP_ROOT, 'models', 'nautilus.glb');
export const FIRST_SESSION = join(APP_ROOT, 'presets', 'sessions', `${FIRST_EXAMPLE}.bsx`);

export function builtFile(name: string): string {
  return join(APP_ROOT, 'dist', 'node', name);
}

export function builtScript(name: string): string {
  return builtFile(`${name}.cjs`);
}

function filesIn(...parts: string[]): FileRef[] {
  const folder = join(APP_ROOT, ...parts);
  return readdirSync(folder).map((name) => ({ path: join(folder, name), name: parse(name).name }));
}

export function bundledEnvironments(): FileRef[] {
  return filesIn('dist', 'environments');
}

export function bundledSessions(): FileRef[] {
  return filesIn('presets', 'sessions');
}

export function bundledBrdfs(): FileRef[] {
  return filesIn('brdfs').map(({ path, name }) => ({ path, name: `${name}.brdf` }));
}

const BUNDLED_FOLDERS = /^(bssrdfs|brdfs|models|presets\/sessions|dist\/environments)\/[^/]+$/;

/** A bundled file's path relative to the app, which is the same in every installation; undefined for other files. */
export function bundledName(path: string): string | undefined {
  const name = relative(APP_ROOT, path).replaceAll(sep, '/');
  return BUNDLED_FOLDERS.test(name) ? name : undefined;
}

/** The models are listed by name, but for the one that the others improve on, and the one that improves on them. */
const MODEL_RANKS: Partial<Record<string, number>> = { 'dipole.bssrdf': -1, 'fitted-exponentials.bssrdf': 1 };

export function bundledModels(): FileRef[] {
  const folder = join(APP_ROOT, 'bssrdfs');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.bssrdf'))
    .toSorted((a, b) => (MODEL_RANKS[a] ?? 0) - (MODEL_RANKS[b] ?? 0) || a.localeCompare(b))
    .map((name) => ({ path: join(folder, name), name }));
}

/** The platform's usual cache or config folder, unless BSSRDF_EXPLORER_HOME names a parent for both. */
export function userFolder(kind: 'cache' | 'config'): string {
  const home = process.env.BSSRDF_EXPLORER_HOME;
  return home ? join(home, kind) : envPaths('bssrdf-explorer', { suffix: '' })[kind];
}
