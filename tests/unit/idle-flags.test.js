/** A flag that changes nothing in the picture must say so, and one that does change it must not. */
import { expect, test } from 'vitest';
import { inputsOf } from '../../core/job/job-of';
import { openContext } from '../../electron/cli/picture/context';
import { checkFlags } from '../../electron/cli/picture/idle-flags';
import { patchOf } from '../../electron/cli/picture/patch';
import { quickSession } from '../support/files';

/** A scene with no light of the explorer's, in a session whose other views have an environment. */
const UNSHARED = { lighting: { mode: 'environment' }, world: { materials: [{ name: 'Grey' }] } };
const WHITE = { environment: 'white' };

async function idleFlags(view, flags, session) {
  const name = typeof session === 'object' ? quickSession(session) : session;
  const context = await openContext(name, { out: 'a.exr', ...flags });
  const inputs = inputsOf(context.session, { view, patch: await patchOf(view, context) });
  return checkFlags([inputs], context).map((warning) => warning.split(':')[0]);
}

test.each([
  ['--no-background', 'cloud', { background: false }, WHITE],
  ['--no-background', 'scene', { background: false }, WHITE, UNSHARED],
  ['--rotation', 'scene', { rotation: 30 }, WHITE, UNSHARED],
  ['--light-angle', 'scene', { lightAngle: 20 }, { theta: 30 }, 'cornell-box'],
  ['--surface', 'cloud', { surface: 'smooth' }, WHITE],
  ['--surface', 'sphere-reference', { surface: 'smooth' }, WHITE],
  ['--exposure', 'cloud', { exposure: 1 }, { out: 'a.png' }],
  ['--gamma', 'scene', { gamma: 1 }, { out: 'a.PNG' }],
  ['--gamma', 'cloud', { gamma: 1, viewTransform: 'agx', out: 'a.png' }, { viewTransform: 'gamma' }],
  ['--gamma', 'cloud', { gamma: 1, out: 'a.png' }, { viewTransform: 'gamma' }, { viewTransform: 'aces' }],
  ['--view-transform', 'cloud', { viewTransform: 'agx' }, { out: 'a.png' }],
  ['--boundary', 'random-walk', { boundary: 'model' }, { boundary: 'rough' }],
])('%s on the view %s warns with %j, but not after adding %j', async (flag, view, flags, cure, session) => {
  expect(await idleFlags(view, flags, session)).toEqual([flag]);
  expect(await idleFlags(view, { ...flags, ...cure }, session)).toEqual([]);
});

test('the scene takes a model as its boundary, and reflects a directional light', async () => {
  expect(await idleFlags('scene', { boundary: 'model', surface: 'smooth' })).toEqual([]);
});

test("--surface smooth replaces a session's coat, except beside the random walk, where none is drawn", async () => {
  const opened = await openContext(undefined, { surface: 'smooth' });
  const context = { ...opened, session: { ...opened.session, coat: 'wax.brdf' } };
  const warningsOf = (...views) =>
    checkFlags(
      views.map((view) => inputsOf(context.session, { view })),
      context,
    );
  expect(warningsOf('cloud')).toEqual([]);
  expect(warningsOf('random-walk', 'cloud')).toEqual(['--surface: it has no effect without --environment']);
});
