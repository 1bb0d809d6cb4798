import { execFileSync } from 'node:child_process';
import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { installedElectron } from '../../electron/desktop/runtime';
import { SANDBOX_FLAGS } from '../../electron/gpu/browsers';
import { field, geometryStatus, picture, WAIT } from '../support/app';
import { readPfm } from '../support/cli';
import { watchedBrowserLog } from '../support/console';
import { setUpElectron } from '../support/electron';
import { quickSession, ROOT, scratchFile, scratchFolder } from '../support/files';
import { boxObj } from '../support/meshes';
import { channelOf, mean } from '../support/pictures';

const launch = setUpElectron();
const run = (program, args, cwd, env) =>
  execFileSync(program, args, {
    cwd,
    env: { ...process.env, CHROME_LOG_FILE: watchedBrowserLog(), ...env },
    encoding: 'utf8',
    timeout: 200_000,
    killSignal: 'SIGKILL',
  });

function expectToRender([program, ...flags], cwd, env) {
  run(
    program,
    [
      ...flags,
      'render',
      '--geometry',
      'box',
      '--points',
      '2000',
      '--size',
      '4x4',
      '--fov',
      '5',
      '--out',
      'box.pfm',
    ],
    cwd,
    env,
  );
  expect(mean(channelOf(readPfm(join(cwd, 'box.pfm')), 0))).toBeGreaterThan(0.1);
}

test.skipIf(process.platform !== 'linux')(
  'the Linux package, moved elsewhere, opens a mesh and a session, and is the command line too',
  async () => {
    const [output, folder, runtime] = [
      scratchFolder(),
      join(scratchFolder(), 'my apps'),
      dirname(installedElectron()),
    ];
    const version = run(installedElectron(), ['-p', 'process.versions.electron'], ROOT, {
      ELECTRON_RUN_AS_NODE: '1',
    }).trim();
    run(
      'npx',
      [
        'electron-builder',
        '--linux',
        'dir',
        `-c.electronDist=${runtime}`,
        `-c.electronVersion=${version}`,
        `-c.directories.output=${output}`,
      ],
      ROOT,
    );
    renameSync(
      join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`),
      folder,
    );

    for (const part of ['bssrdfs', 'brdfs', 'models', 'presets', 'dist/environments', 'dist/node']) {
      const filesIn = (root) =>
        readdirSync(join(root, part), { recursive: true }).toSorted((a, b) => a.localeCompare(b));
      expect(filesIn(join(folder, 'resources', 'app'))).toEqual(filesIn(ROOT));
    }

    const installed = join(folder, 'bssrdf-explorer');
    const { page } = await launch({
      installed,
      files: [quickSession({ scale: 55 }), scratchFile('box.obj', boxObj([1, 1, 1]))],
    });
    await expect.poll(() => geometryStatus(page), WAIT).toMatch(/^box\.obj.* 5,000 points/);
    expect(await field(page, 'Scale').inputValue()).toBe('55');
    expect((await picture(page)).coverage).toBeGreaterThan(0.05);
    expectToRender([installed, ...SANDBOX_FLAGS], output, { PATH: '' });
  },
);

test("npm's tarball, installed elsewhere, renders", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{}');
  // --ignore-scripts skips the build, which exists already and which other tests are using.
  const [{ filename }] = JSON.parse(
    run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', folder], ROOT),
  );
  run(
    'npm',
    ['install', '--no-audit', '--no-fund', '--omit=optional', '--legacy-peer-deps', `./${filename}`],
    folder,
  );
  expectToRender([join(folder, 'node_modules', '.bin', 'bssrdf-explorer')], folder, { DISPLAY: '' });
});
