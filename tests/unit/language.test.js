import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors';
import { translateModel } from '../../core/language/model';
import { SLOW } from '../support/cases';
import { parseContent, ROOT } from '../support/files';
import { modelOf, modelText } from '../support/models';

const DIPOLE = readFileSync(join(ROOT, 'bssrdfs', 'dipole.bssrdf'), 'utf8');
const withParameters = (lines) =>
  modelOf('return vec3(1);', { sections: `::begin parameters\n${lines}\n::end parameters` });

test('parameters become controls, with their comments as help', () => {
  expect(withParameters('float Width 0.1 10 2 # in mm\n\nbool On 1\ncolor Tint 1 .5 0').parameters).toEqual([
    { type: 'float', name: 'Width', min: 0.1, max: 10, default: 2, help: 'in mm' },
    { type: 'bool', name: 'On', default: true, help: '' },
    { type: 'color', name: 'Tint', default: [1, 0.5, 0], help: '' },
  ]);
});

test('sections come in any order, and unknown ones are ignored', () => {
  const sections = DIPOLE.match(/::begin[^]*?::end \w+/g);
  const shuffled = [
    'analytic radial',
    '::begin notes\n@ not GLSL\n::end notes',
    ...sections.toReversed(),
  ].join('\n');
  expect(translateModel(shuffled, 'a.bssrdf')).toMatchObject({
    invertible: true,
    tabulated: true,
    parameters: [{ name: 'Multiplier' }, { name: 'Boundary' }],
  });
});

test.each([
  ['CRLF', DIPOLE.replaceAll('\n', '\r\n')],
  ['CR', DIPOLE.replaceAll('\n', '\r')],
  ['a byte-order mark', `\uFEFF${DIPOLE}`],
  ['UTF-16', Buffer.from(`\uFEFF${DIPOLE}`, 'utf16le')],
  ['Windows-1252 in a comment', Buffer.from(DIPOLE.replace('// reduced', '// r\u00e9duit'), 'latin1')],
])('a file with %s is the same model', async (_, content) => {
  expect((await parseContent(content, 'a.bssrdf')).model).toEqual(translateModel(DIPOLE, 'a.bssrdf'));
});

test.each([
  ['analytic radial no_wi no_wo', 'return Wi;', true],
  ['analytic radial', 'return Xi;', true],
  ['analytic radial', 'return Wi;', false],
  ['analytic radial no_wi', 'return Wo;', false],
  ['analytic no_wi no_wo', 'return Xi;', false],
])('"%s" with `%s` is tabulated: %s', (attributes, body, tabulated) => {
  expect(modelOf(body, { attributes }).tabulated).toBe(tabulated);
});

describe("an error names the user's file, the line and the cause", () => {
  test.each([
    ['float a = 1;\nreturn vec3(b);', /line 6: .*'b'/],
    ['float a = 1\nreturn vec3(a);', /line [56]: .*';'/],
    ['\n\nint n = 1.5; return vec3(n);', /line 7: .*float.*int/],
    ['return vec2(1);', /line 5: expected vec3, but this is vec2/],
    ['return missing(1);', /line 5: there is no function 'missing'/],
    ['return vec3(pow(1));', /line 5: no version of 'pow' fits/],
    ['G = 1; return vec3(1);', /line 5: /],
    ['/* two\nlines */ return Xi.q2;', /line 6: /],
    ['#define BAD nothing\n\nreturn vec3(BAD);', /line 7: .*'nothing'/],
    ['return vec3(1); /* never closed', /line 5: .*comment/],
  ])('%j', (body, message) => {
    expect(() => modelOf(body)).toThrow(message);
    expect(() => modelOf(body)).toThrow(/^test\.bssrdf, /);
  });

  test.each([
    ['float Width 1 2', 'line 9: write this as: float NAME MINIMUM MAXIMUM DEFAULT'],
    ['int Count 1 2 1', "line 9: 'int' is not a kind of parameter"],
    ['float A 0 1 x', "line 9: 'x' is not a number"],
    ['bool A 1\nbool A 0', "line 10: the parameter 'A' is declared twice"],
  ])('%j', (lines, message) => expect(() => withParameters(lines)).toThrow(message));

  test.each([
    [modelText('return Xi;', { attributes: 'radial' }), /line 1: .*'analytic'/],
    ['analytic\n::begin shader\n', /line 2: this section is never closed/],
    ['analytic\n::begin shader\n::end shader', /line 2: .*must define vec3 Bssrdf/],
    [
      'analytic\n::begin shader\nfloat Bssrdf(float r) { return r; }\n::end shader',
      /line 3: declare this as vec3 Bssrdf/,
    ],
  ])('%j', (text, message) => expect(() => translateModel(text, 'a.bssrdf')).toThrow(message));
});

test('macros follow the order of the file, and do not hide the real fault', () => {
  const shader = (above) =>
    `::begin shader\n${above}\nvec3 Bssrdf(vec3 a, vec3 b, vec3 c, vec3 d) { return vec3(K); }\n::end shader\n`;
  const initializer = (text) => `::begin initializer\n${text}\n::end initializer\n`;
  const read = (...sections) => translateModel(`analytic\n${sections.join('')}`, 'a.bssrdf');
  expect(read(shader('#define K 1'), initializer('#ifdef K\nfloat x = 77;\n#endif')).glsl).toContain('77');
  expect(read(shader(''), initializer('#define K 77')).glsl).toContain('77');
  expect(() => read(shader('#define K 1'), initializer('float x = K;\nfloat y = typo;'))).toThrow(
    /line 8: .*'typo'/,
  );
  expect(() => read(shader(''), initializer('#define K 1\nfloat y = typo;'))).toThrow(/line 8: .*'typo'/);
});

test('any edit gives a model or a clear error', SLOW, () => {
  const place = fc.nat(DIPOLE.length);
  const insert = fc.constantFrom(
    '',
    ...'(){}[];,.#=+-*/?:"\\\n0x'.split(''),
    'float',
    'struct',
    '#define',
    '#if',
    '/*',
    'return',
  );
  const check = fc.property(place, fc.nat(12), insert, (at, removed, text) => {
    try {
      return translateModel(
        DIPOLE.slice(0, at) + text + DIPOLE.slice(at + removed),
        'a.bssrdf',
      ).glsl.includes('modelBssrdf');
    } catch (error) {
      return error instanceof InputError && error.source === 'a.bssrdf';
    }
  });
  fc.assert(check, { seed: 1, numRuns: 3000 });
});
