import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The path of a sample from another program, beside the project. Tests that need one are skipped if it is absent. */
export const shared = (path) => join(ROOT, '..', 'shared', path);
export const hasShared = existsSync(shared('samples'));

export const fixture = (name) => join(ROOT, 'tests', 'fixtures', name);
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** A new folder, removed when the run ends. */
export const scratchFolder = () => mkdtempSync(join(process.env.BSSRDF_EXPLORER_HOME, 'scratch-'));

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** A path in test-output/, for screenshots that outlive the run. */
export function outputPath(name) {
  mkdirSync(join(ROOT, 'test-output'), { recursive: true });
  return join(ROOT, 'test-output', name);
}

/** Parses bytes as a file. The readers take half a second to import, so they are loaded on first use. */
export async function parseContent(content, name) {
  const { parseFile } = await import('../../electron/formats/registry');
  return parseFile(Buffer.from(content), { path: name, name });
}

/** A session file with few points and samples, which is drawn quickly. */
export function quickSession(settings = {}, path = join(scratchFolder(), 'quick.bsx')) {
  const light = {
    cloud: { points: 5000, samples: 1, directions: 16 },
    sphere: { modelSamples: 8, referenceSamples: 4, resolution: 64 },
    tracing: { samples: 2, resolution: 48 },
    reference: { photons: 20_000 },
  };
  writeFileSync(path, JSON.stringify({ bssrdfExplorer: 1, ...light, ...settings }));
  return path;
}
