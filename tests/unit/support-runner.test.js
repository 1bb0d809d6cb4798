/** Runs Vitest on a small project of its own, to see that every kind of failure reaches the last line. */
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nonEmpty, SLOW, testCases } from '../support/cases';
import { runScript } from '../support/cli';
import { ROOT, scratchFolder } from '../support/files';

const support = (name) => join(ROOT, 'tests', 'support', name);
const importing = (names, name) => `import { ${names} } from ${JSON.stringify(support(name))};`;

async function runVitest(files, ...flags) {
  const root = scratchFolder();
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  const options = { globals: true, tags: [{ name: 'slow' }], reporters: [support('tally-reporter.js')] };
  writeFileSync(
    join(root, 'vitest.config.mjs'),
    `export default ${JSON.stringify({ cacheDir: 'cache', test: options })};`,
  );
  for (const [index, text] of files.entries()) writeFileSync(join(root, `${index}.test.js`), text);
  const vitest = join(ROOT, 'node_modules', 'vitest', 'vitest.mjs');
  const { code, stdout } = await runScript(vitest, ['run', '--root', root, ...flags]);
  return [code, stdout.trim().split('\n').at(-1)];
}

test('a failed test, hook or import and an unhandled rejection each count as one failure', async () => {
  const [fail, pass] = ["() => { throw new Error('broken'); }", "test('passes', () => {});"];
  const files = [
    `test('fails', ${fail});
     describe('before', () => { beforeAll(${fail}); ${pass} });
     describe('after', () => { afterAll(${fail}); ${pass} });
     test('rejects', () => { Promise.reject(new Error('unhandled')); return new Promise(setImmediate); });`,
    `beforeAll(${fail}); ${pass}`,
    `afterAll(${fail}); ${pass}`,
    "import './absent.js';",
  ];
  expect(await runVitest(files)).toEqual([1, '3 passed, 7 failed, 2 skipped']);
});

test('a run that finds no test has failed', SLOW, async () => {
  expect(await runVitest([])).toEqual([1, '0 passed, 1 failed, 0 skipped']);
});

test('the quick run and the slow one count each test once between them', SLOW, async () => {
  const file = `${importing('SLOW, testCases', 'cases.js')}
    testCases([1, 2, 3], (item) => item === 2)('case %d', () => {});
    test.skip('skipped', SLOW, () => {});`;
  expect(await runVitest([file], '--tagsFilter=!slow')).toEqual([0, '1 passed, 0 failed, 0 skipped']);
  expect(await runVitest([file], '--tagsFilter=slow')).toEqual([0, '2 passed, 0 failed, 1 skipped']);
});

test('an empty list of cases is refused', () => {
  expect(() => nonEmpty([])).toThrow('empty');
  expect(() => testCases([], () => true)('name', () => {})).toThrow('empty');
});
