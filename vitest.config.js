import { defineConfig } from 'vitest/config';

const project = (name, timeout) => ({
  extends: true,
  test: {
    name,
    include: [`tests/${name}/**/*.{test,bench}.js`],
    testTimeout: timeout,
    hookTimeout: timeout,
    provide: { isBenchmark: name === 'bench' },
    // A test that reaches no `expect` fails. Unit tests may assert through fast-check, which Vitest cannot count.
    expect: { requireAssertions: name !== 'unit' },
  },
});

// Time limits only end a hang. They allow for a slow machine that renders in software.
export default defineConfig({
  test: {
    globalSetup: 'tests/support/fresh-home.js',
    setupFiles: 'tests/support/set-up.js',
    // A browser that renders in software is busy on several cores, but often waits on one.
    maxWorkers: 2,
    tags: [
      { name: 'slow', description: 'Long statistical runs, peers and installs. `npm test` leaves them out.' },
    ],
    reporters: ['default', './tests/support/tally-reporter.js'],
    projects: [
      project('unit', 60_000),
      project('gpu', 300_000),
      project('app', 300_000),
      project('electron', 300_000),
      project('bench', 3_600_000),
    ],
  },
});
