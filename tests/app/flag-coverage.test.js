import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../support/cli';
import { ROOT } from '../support/files';
import { listCommands } from '../support/help';

/** The flags that the test code never uses. A mention in a comment or a test's title does not count. */
function untested(flags, source) {
  const code = source.replaceAll(/^\s*(\/\/|\/?\*|(test|describe)\(\s*['"`]).*/gm, '');
  const used = new Set(code.match(/--[\w-]+/g));
  return [...new Set(flags)].filter((flag) => !used.has(flag));
}

test('a flag is not tested by a comment, a title or a longer flag', () => {
  const source = "// --aa\ntest('--bb', () => {\n  cli(['--cc-dd', '--ee']);\n});";
  expect(untested(['--aa', '--bb', '--cc', '--ee'], source)).toEqual(['--aa', '--bb', '--cc']);
  expect(untested(['--aa'], "test(\n  'a wrapped title with --aa',\n  () => {},\n);")).toEqual(['--aa']);
});

test('every flag of every command occurs in a test', async () => {
  const commands = await listCommands(async (args) => (await cli(args)).stdout);
  const flags = Object.values(commands).flatMap((command) => command.flags.join(' ').match(/--[\w-]+/g));
  const sources = readdirSync(join(ROOT, 'tests'), { recursive: true })
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => readFileSync(join(ROOT, 'tests', name), 'utf8'));
  expect(flags.length).toBeGreaterThan(100);
  expect(untested(flags, sources.join('\n'))).toEqual([]);
});
