import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli } from '../support/cli';
import { scratchFolder } from '../support/files';

test('a colour map that cannot be read is an error that names it', async () => {
  const out = join(scratchFolder(), 'a.pfm');
  const flags = ['--geometry', 'box', '--points', 1000, '--color-map', 'nowhere.png'];
  const { code, stderr } = await cli(['render', '--out', out, ...flags]);
  expect(stderr).toContain('nowhere.png: it cannot be read: there is no such file or folder');
  expect(code).toBe(2);
});
