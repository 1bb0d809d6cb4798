import { expect, test } from 'vitest';
import { Cancelled } from '../../core/errors';
import { unwritableChoices, withDefaults } from '../../core/language/defaults';
import { translateModel } from '../../core/language/model';
import { grey } from '../../core/optics/rgb';
import { materialOfMedium, mediaOf } from '../../core/sweep/media';
import { errorOf, BIN_COUNT, BIN_EDGES } from '../../core/sweep/bins';
import { tune } from '../../core/tuning/tune';
import { decodeText, encodeLike } from '../../electron/formats/text';
import { SLOW } from '../support/cases';
import { modelText } from '../support/models';
import { expectRatio } from '../support/statistics';

const float = (name, min, max, initial) => ({ type: 'float', name, min, max, default: initial });

/** The bins of lobes e^(−r/d)/r, each given as its power and d. */
function binsOf(lobes) {
  const powers = new Float64Array(3 * BIN_COUNT);
  let isFaulty = false;
  for (const [power, d] of lobes) {
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      const value = power * (Math.exp(-BIN_EDGES[bin] / d) - Math.exp(-BIN_EDGES[bin + 1] / d));
      if (Number.isFinite(value)) powers.fill(powers[3 * bin] + value, 3 * bin, 3 * bin + 3);
      else isFaulty = true;
    }
  }
  return { powers, isFaulty };
}

/** Tunes `lobesOf` to what it gives for the values `truth`, so that the least error is 0. */
function tuneTo(truth, lobesOf, free, { media = mediaOf([0.5], [0], [1]), ...more } = {}) {
  const targets = media.map((medium) => {
    const material = materialOfMedium(medium);
    const { powers } = binsOf(lobesOf(truth, material));
    return { material, reference: { powers, total: grey(powers.reduce((sum, power) => sum + power) / 3) } };
  });
  const evaluate = async (sets, materials) =>
    sets.map((values) => materials.map((material) => binsOf(lobesOf(values, material))));
  return tune({ evaluate, free, values: {}, media: targets, seed: 1, ...more });
}

function expectValues({ parameters, after }, truth, tolerance = 1e-3) {
  expectRatio(
    Object.keys(truth).map((name) => parameters[name]),
    Object.values(truth),
    tolerance,
  );
  expect(after).toBeLessThan(tolerance);
}

const oneLobe = ({ Power, Width }) => [[Power, Width]];

test.each([
  ['a log range', float('Width', 1e-4, 1e4, 5000), 0.02],
  ['a linear range that hides it near 0', float('Width', 0, 1000, 900), 0.03],
  ['a start at which the model is 0', float('Width', 0, 5, 0), 2],
  ['a start at which the model overflows', float('Width', -5, 5, -1e-3), 2],
])('a width is recovered from %s', async (_, width, value) => {
  const truth = { Power: 0.4, Width: value };
  const result = await tuneTo(truth, oneLobe, [float('Power', 0, 10, 0), width]);
  expectValues(result, truth);
  expect(result.notes).toEqual([]);
});

test('two lobes are told apart from equal starts, and keep the order that they are given in', async () => {
  const lobesOf = ({ A, B, D, E }) => [
    [A, D],
    [B, E],
  ];
  const truth = { A: 0.2, D: 0.1, B: 0.5, E: 3 };
  const free = (d, e) => [
    float('A', 0, 1, 0.9),
    float('D', 0.01, 99, d),
    float('B', 0, 1, 0.9),
    float('E', 0.01, 99, e),
  ];
  expect((await tuneTo(truth, lobesOf, free(50, 50))).after).toBeLessThan(1e-3);
  expectValues(await tuneTo(truth, lobesOf, free(0.3, 1)), truth);
});

test('a model with steps in its parameters is tuned', async () => {
  const lobesOf = ({ Count, Width, Switch }) => [[0.05 * Math.floor(Count), Switch > 0.9 ? Width : 50]];
  const free = [float('Count', 0, 40, 1), float('Width', 0.1, 5, 4), float('Switch', 0, 1, 0)];
  const result = await tuneTo({ Count: 13, Width: 0.7, Switch: 1 }, lobesOf, free);
  expect(Math.floor(result.parameters.Count)).toBe(13);
  expectValues(result, { Width: 0.7 });
});

test('the notes name parameters with no effect, with no range, and at a limit', async () => {
  const free = [
    float('Power', 0, 0.3, 0.1),
    float('Width', 0.1, 9, 5),
    float('Idle', 0, 1, 0.123456789),
    float('Stuck', 2, 2, 2),
  ];
  const { parameters, notes } = await tuneTo({ Power: 0.6, Width: 1 }, oneLobe, free);
  expect(parameters).toMatchObject({ Power: 0.3, Idle: 0.123456789, Stuck: 2 });
  expect(notes).toEqual([
    expect.stringMatching(/^Power ends at its upper limit, 0.3;/),
    expect.stringMatching(/^Idle has no effect/),
    expect.stringMatching(/^Stuck is left unchanged/),
  ]);
});

test('values that cannot be bettered stay, even outside their range', async () => {
  const truth = { Power: 0.412345678, Width: 20 };
  const free = [float('Power', 0, 1, 0.5), float('Width', 0.1, 9, 5)];
  expect(await tuneTo(truth, oneLobe, free, { values: truth })).toEqual({
    parameters: truth,
    before: 0,
    after: 0,
    notes: [],
  });
});

test('NaN is no way to a lower error, and a model that is always NaN is called so', async () => {
  // The second lobe only adds error, and is NaN above 0.5.
  const lobesOf = ({ Extra }) => [
    [1, 1],
    [Extra === undefined ? 0 : 0.1 + Math.sqrt(0.5 - Extra), 9],
  ];
  const { parameters, notes } = await tuneTo({}, lobesOf, [float('Extra', 0, 1, 0)]);
  expect([parameters.Extra, notes]).toEqual([expect.closeTo(0.495, 1), []]);
  expect(parameters.Extra).toBeLessThanOrEqual(0.5);
  const broken = await tuneTo({}, lobesOf, [float('Extra', 1, 2, 1.5)], {
    evaluate: async (sets) => sets.map(() => [binsOf([[NaN, 1]])]),
  });
  expect(broken).toMatchObject({ parameters: { Extra: 1.5 }, after: expect.closeTo(1, 9) });
  expect(broken.notes.join()).toMatch(/no effect.*NaN/);
});

test('a tuning repeats with its seed, reports rising progress, and ends when the evaluator throws', async () => {
  const [truth, free] = [{ Power: 0.4, Width: 2 }, [float('Power', 0, 1, 1), float('Width', 0.1, 9, 9)]];
  const fractions = [];
  const result = await tuneTo(truth, oneLobe, free, {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(await tuneTo(truth, oneLobe, free)).toEqual(result);
  expect(result.before).toBeCloseTo(
    errorOf(binsOf([[1, 9]]).powers, { powers: binsOf([[0.4, 2]]).powers, total: grey(0.4) }).profile,
    6,
  );
  expect([fractions[0], fractions.at(-1), fractions]).toEqual([0, 1, fractions.toSorted((a, b) => a - b)]);
  const cancel = ({ fraction }) => {
    if (fraction > 0) throw new Cancelled();
  };
  await expect(tuneTo(truth, oneLobe, free, { onProgress: cancel })).rejects.toThrow(Cancelled);
});

test('two dozen parameters are tuned over many media', SLOW, async () => {
  const lobesOf = (values, { sigmaA: [absorption], g }) =>
    [0, 1, 2].map((lobe) =>
      ['W', 'D'].map((kind) =>
        Math.exp(
          [1, absorption, g, absorption * g].reduce((sum, x, k) => sum + x * values[kind + lobe + k], 0),
        ),
      ),
    );
  const names = [0, 1, 2].flatMap((lobe) =>
    ['W', 'D'].flatMap((kind) => [0, 1, 2, 3].map((k) => kind + lobe + k)),
  );
  const truth = Object.fromEntries(
    names.map((name, k) => [name, /^D.0/.test(name) ? 2 * name[1] - 2 : 0.5 * Math.sin(k * k + 1)]),
  );
  const free = names.map((name) => float(name, -4, 4, 0));
  const { before, after } = await tuneTo(truth, lobesOf, free, {
    media: mediaOf([0.1, 0.5, 0.9], [0, 0.4, 0.8], [1]),
  });
  expect(before).toBeGreaterThan(0.4);
  expect(after).toBeLessThan(1e-3);
});

const declared = (lines) => modelText('return vec3(0);', { sections: lines.join('\r\n') });
const DECLARATIONS = [
  '# float A 0 1 0.5 is outside the section, and 0.5 stays',
  '::begin Parameters',
  '\tfloat  A 0.5 1.0f\t0.5;  // 0.5 µm',
  'float AA 0 1 .50 # as written',
  'bool On 1#on',
  'color Tint 1 1 1',
  'choice Kind First Second',
  '::end parameters',
  '::begin parameters\rfloat constructor -1 1 0\n::end',
];

test('writing defaults changes only their own characters', () => {
  const values = { A: 0.75, AA: 0.5, On: false, Tint: [0.1, 1e-7, 1], Kind: 1, constructor: -0.25 };
  const written = withDefaults(declared(DECLARATIONS), values);
  expect(written).toBe(
    declared(
      DECLARATIONS.with(2, '\tfloat  A 0.5 1.0f\t0.75;  // 0.5 µm')
        .with(4, 'bool On 0#on')
        .with(5, 'color Tint 0.1 1e-7 1')
        .with(8, '::begin parameters\rfloat constructor -1 1 -0.25\n::end'),
    ),
  );
  expect(unwritableChoices(translateModel(written, 'a').parameters, values)).toEqual(['Kind=Second']);
});

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', (text) => Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16 with a mark', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['Windows-1252 with an end mark', (text) => Buffer.from(`${text}\u001A`, 'latin1')],
])('an edited text is encoded again as %s', (_, encode) => {
  const original = encode('float A 0 1 0.5 # µm\r\n');
  expect(encodeLike(decodeText(original).replace('0.5', '0.25'), original)).toEqual(
    encode('float A 0 1 0.25 # µm\r\n'),
  );
});

test('a new default keeps the range that the old one had widened', () => {
  const text = 'analytic\n::begin parameters\nfloat A 0.0f 0.1 5\n::end parameters\n';
  expect(withDefaults(text, { A: 0.25 })).toBe(text.replace('0.1 5', '5 0.25'));
});
