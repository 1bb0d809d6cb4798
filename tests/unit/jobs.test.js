import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../core/commands';
import { inputsOf, jobOf } from '../../core/job/job-of';
import { reusingParts } from '../../core/same-value';
import { patched, settingValue } from '../../core/session/patch';
import { DEFAULT_SESSION } from '../../core/session/session';
import { fileOf, parseSessionFile, sessionFrom } from '../../core/session/session-file';
import { SETTING_KEYS, SETTINGS } from '../../core/session/settings';
import { reads, VIEW_NAMES, VIEW_SETTINGS, VIEWS } from '../../core/views';
import { SETTING_FLAGS } from '../../electron/cli/setting-flags';

const ENTRY = { kind: 'analytic', path: 'a', name: 'a', color: '#000000', enabled: true, parameters: {} };
const SESSION = { ...DEFAULT_SESSION, models: [ENTRY], brdfs: [{ ...ENTRY, kind: 'brdf', path: 'b' }] };
const RESOURCES = {
  library: { a: { model: { file: 'a' } }, b: { model: { file: 'b' } } },
  images: {},
  geometry: { origin: 'generated' },
  assets: {},
  assetErrors: {},
  maps: {},
};
const job = (view, changes = {}, request = {}, resources = RESOURCES) =>
  jobOf(patched(SESSION, changes), { view, width: 4, height: 3, ...request }, resources);

const ofKind = (...kinds) => SETTING_KEYS.filter((key) => kinds.includes(SETTINGS[key].kind));

/** A valid value that is not the default. */
function otherValue(key) {
  const { kind, default: initial, values, limits } = SETTINGS[key];
  if (kind === 'toggle') return !initial;
  return (kind === 'choice' ? values : limits).find((value) => value !== initial);
}

const throughFile = (session) =>
  sessionFrom(parseSessionFile({ bssrdfExplorer: 1, ...fileOf(session) }), DEFAULT_SESSION);

describe('a setting', () => {
  test.each(ofKind('number', 'toggle', 'choice'))('%s is saved and opened', (key) =>
    expect(settingValue(throughFile(patched(DEFAULT_SESSION, { [key]: otherValue(key) })), key)).toBe(
      otherValue(key),
    ),
  );

  test.each(ofKind('number'))('%s has one range, in a file and as a flag', (key) => {
    const { limits, flag, slider = limits } = SETTINGS[key];
    const { option } = Object.values(SETTING_FLAGS).find(({ keys }) => keys.includes(key)) ?? {};
    expect(option?.flags).toBe(flag);
    expect(slider[0] >= limits[0] && slider[1] <= limits[1]).toBe(true);
    for (const [value, beyond] of [
      [limits[0], limits[0] - 1],
      [limits[1], limits[1] + 1],
    ]) {
      expect(settingValue(throughFile(patched(DEFAULT_SESSION, { [key]: value })), key)).toBe(value);
      expect(() => throughFile(patched(DEFAULT_SESSION, { [key]: beyond }))).toThrow(key.split('.').at(-1));
      if (!option) continue;
      expect(option.parseArg(String(value))).toBe(value);
      expect(() => option.parseArg(String(beyond))).toThrow('outside the range');
    }
  });
});

describe.each(VIEW_NAMES)('the view %s', (view) => {
  const simple = VIEW_SETTINGS.filter((key) => SETTINGS[key].kind !== 'data');

  test('keeps its job whatever happens to a setting that it does not read', () => {
    const before = job(view);
    const unread = simple.filter((key) => !reads(view, key));
    expect(unread.length).toBeGreaterThan(5);
    for (const key of unread) {
      // The Scene's render height also sets the random walk's `maxHeight`, which only a widget uses.
      const after = { ...job(view, { [key]: otherValue(key) }), maxHeight: before.maxHeight };
      expect(reusingParts(before, after), key).toBe(before);
    }
  });

  test('takes a flag for each setting that it reads', () => {
    for (const key of VIEWS[view].settings.filter((each) => simple.includes(each)))
      expect(settingValue(job(view, {}, { patch: { [key]: otherValue(key) } }), key), key).toBe(
        otherValue(key),
      );
  });

  test('has a job only once its resources are there, and a menu item if it has a widget', () => {
    const { needsModel, needsGeometry } = inputsOf(SESSION, { view });
    expect(job(view, {}, {}, { ...RESOURCES, library: {} }) === undefined).toBe(needsModel);
    expect(job(view, {}, {}, { ...RESOURCES, geometry: undefined }) === undefined).toBe(needsGeometry);
    expect(COMMANDS.some(({ id }) => id === `show ${view}`)).toBe(VIEWS[view].hasWidget);
  });

  test.each(VIEW_NAMES)('shows the same as %s beside it', (other) => {
    for (const mode of ['filtered', 'environment']) {
      const changes = { 'lighting.mode': mode, coat: 'b' };
      const [a, b] = [job(view, changes, { beside: other }), job(other, changes, { beside: view })];
      const shown = ({ lighting, coat, showsSurface, tracing }) => ({
        hasGobo: lighting.mode === 'filtered',
        background: lighting.background,
        coat,
        showsSurface,
        denoise: tracing.denoise && VIEWS[view].subject === 'scene' && VIEWS[other].subject === 'scene',
      });
      expect(shown(a)).toEqual({ ...shown(b), background: false, denoise: false });
    }
  });
});

test("the random walk is path traced at its own depth, whatever the scene's renderer and the flags say", () => {
  const hybrid = { 'tracing.renderer': 'hybrid', 'tracing.maxDepth': 2, 'tracing.strategy': 'uniform' };
  const { tracing, bssrdf, world } = job('random-walk', hybrid, { patch: { 'tracing.renderer': 'whitted' } });
  expect(tracing).toMatchObject({ renderer: 'path', maxDepth: 100, strategy: 'uniform', denoise: false });
  expect([bssrdf, world.objects.length]).toEqual([undefined, 1]);
});
