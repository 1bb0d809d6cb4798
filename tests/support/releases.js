/** What earlier releases wrote and offered: the folders `release-*` of the fixtures. */
import { cpSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { fixture, readJson, ROOT, scratchFolder } from './files';

export const RELEASES = readdirSync(fixture(''))
  .filter((name) => name.startsWith('release-'))
  .map((name) => ({
    name,
    folder: fixture(name),
    plan: readJson(join(fixture(name), 'plan.json')),
    commands: readJson(join(fixture(name), 'commands.json')),
    results: readJson(join(fixture(name), 'results.json')),
  }));

/** Examples that a release had under another name. docs/scene.md tells users. */
const RENAMED_EXAMPLES = { 'still-life': 'boundaries' };

/** The words of a recorded command, with `{folder}`, `{app}` and `{out}` filled in. */
export function wordsOf(command, folder, out = join(scratchFolder(), 'out')) {
  const places = { folder, app: resolve(ROOT), out };
  return command
    .split(' ')
    .map((word) => RENAMED_EXAMPLES[word] ?? word.replace(/{(\w+)}/, (_, name) => places[name]));
}

/** A copy of a release's folder, to write in and to serve as BSSRDF_EXPLORER_HOME. */
export function workingCopy({ folder }) {
  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true });
  for (const name of readdirSync(join(copy, 'config'), { recursive: true })) {
    if (!name.includes('.')) continue;
    const path = join(copy, 'config', name);
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll('{folder}', copy.replaceAll(sep, '/')));
    // A recovery file is named after its process ID. One dated before the boot is offered even if that ID is in use.
    utimesSync(path, new Date(2000, 0), new Date(2000, 0));
  }
  return copy;
}

/** Lists whose items are matched by name, so that a later release may add items. */
const OPEN_LISTS = new Set(['models', 'brdfs', 'parameters', 'checks']);

/**
 * Lists, one line each, the values of `promised` that `actual` lacks or changes. Extra keys are allowed.
 * `tolerance` is relative. Where `isFree(key)` holds, the value need only be of the same type.
 */
export function brokenPromises(actual, promised, options = {}, path = []) {
  const { tolerance = 0, isFree = () => false } = options;
  const key = path.at(-1);
  const broken = [`${path.join('.')} is ${JSON.stringify(actual)}, not ${JSON.stringify(promised)}`];
  if (typeof actual !== typeof promised || Array.isArray(actual) !== Array.isArray(promised)) return broken;
  if (isFree(key, promised)) return [];
  if (typeof promised === 'number')
    return Math.abs(actual - promised) <= tolerance * Math.abs(promised) ? [] : broken;
  if (typeof promised !== 'object' || promised === null || actual === null)
    return actual === promised ? [] : broken;

  const within = (name, ...pair) => brokenPromises(...pair, options, [...path, name]);
  const named = (list, name) => list.find((item) => item.name === name);
  if (Array.isArray(promised) && OPEN_LISTS.has(key))
    return promised.flatMap((item) => within(item.name, named(actual, item.name), item));
  if (Array.isArray(promised) && actual.length !== promised.length) return broken;
  return Object.entries(promised).flatMap(([name, value]) => within(name, actual[name], value));
}
