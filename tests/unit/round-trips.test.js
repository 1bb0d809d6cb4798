/** Whatever is written in a format comes back from its reader, however the text is saved. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cornersOf } from '../../core/geometry/mesh';
import { loadFile } from '../../electron/formats/registry';
import { fixture, parseContent, quickSession, readJson, scratchFile } from '../support/files';
import { BOX, MESH_WRITERS, POINT_WRITERS, spherePoints } from '../support/geometry-files';
import { hdrOf } from '../support/image-files';
import { mciText, mcoText } from '../support/mcml';
import { boxObj } from '../support/meshes';
import { brdfText, modelText } from '../support/models';

const holds = (arbitrary, check) => fc.assert(fc.asyncProperty(arbitrary, check), { seed: 1, numRuns: 25 });
const single = fc
  .float({ min: -1e6, max: 1e6, noNaN: true })
  .map((value) => (Math.abs(value) < 1e-30 ? 0 : value));
const positive = fc.double({ min: 1e-6, max: 1e6, noNaN: true });
const triple = (each) => fc.tuple(each, each, each);
const listOf = (each, minLength = 1) => fc.array(each, { minLength, maxLength: 30 });

function expectNear(values, expected, tolerance) {
  expect(values).toHaveLength(expected.length);
  for (const [k, value] of expected.entries())
    expect(Math.abs(values[k] - value)).toBeLessThanOrEqual(tolerance * Math.abs(value));
}

describe('random content survives', () => {
  test.each(Object.keys(POINT_WRITERS))('%s', (name) =>
    holds(listOf(triple(single)), async (positions) => {
      const points = positions.map((position) => ({ position, normal: [0, 1, 0], radius: 1 }));
      const { cloud } = await parseContent(await POINT_WRITERS[name](points), name);
      expectNear(cloud.positions, positions.flat(), 0);
    }),
  );

  const WRITERS = {
    ...MESH_WRITERS,
    'a.obj': ({ corners, faces }) =>
      [
        ...corners.map((corner) => `v ${corner.join(' ')}`),
        ...faces.map((face) => `f ${face.map((k) => k + 1).join(' ')}`),
      ].join('\n'),
  };
  const boxes = listOf(
    fc.tuple(triple(fc.integer({ min: -1e4, max: 1e4 })), triple(fc.integer({ min: 1, max: 1e3 }))),
  );

  // Draco is left out because it is lossy.
  test.each(Object.keys(WRITERS).filter((name) => name !== 'draco.glb'))('%s', (name) =>
    holds(boxes, async (list) => {
      const corners = list.flatMap(([at, size]) =>
        BOX.corners.map((corner) => corner.map((value, k) => (at[k] + size[k] * value) / 8)),
      );
      const faces = list.flatMap((_, box) => BOX.faces.map((face) => face.map((k) => 8 * box + k)));
      const { mesh } = await parseContent(await WRITERS[name]({ corners, faces }), name);
      expect(mesh.indices).toHaveLength(6 * faces.length);
      for (const [k, face] of faces.entries()) {
        const found = [0, 1].flatMap((half) => cornersOf(mesh, 2 * k + half));
        expect(new Set(found.map(String))).toEqual(new Set(face.map((corner) => String(corners[corner]))));
      }
    }),
  );

  test('a profile, in any dialect and order', () =>
    holds(
      fc.tuple(
        fc.uniqueArray(fc.tuple(positive, triple(single)), { minLength: 2, selector: ([radius]) => radius }),
        fc.constantFrom(',', ';', '\t'),
        fc.boolean(),
      ),
      async ([rows, delimiter, isQuoted]) => {
        const cell = (value) => (delimiter === ';' ? String(value).replace('.', ',') : String(value));
        const line = (cells) => cells.map((each) => (isQuoted ? `"${each}"` : each)).join(delimiter);
        const text = [
          'A title',
          line(['radius (mm)', 'R', 'G', 'B']),
          ...rows.map((row) => line(row.flat().map(cell))),
        ];
        const { profile } = await parseContent(text.join('\r\n'), 'a.csv');
        const sorted = rows.toSorted(([a], [b]) => a - b);
        expectNear(
          [...profile.radius, ...profile.value.flat()],
          [...sorted.map(([radius]) => radius), ...sorted.flatMap(([, value]) => value)],
          0,
        );
      },
    ));

  test("MCML's layers", () =>
    holds(
      fc.array(triple(fc.double({ min: 0.001, max: 100, noNaN: true })), { minLength: 1, maxLength: 8 }),
      async (rows) => {
        const layers = rows.map(([sigmaA, sigmaS, thickness]) => ({
          ior: 1.4,
          g: 0.5,
          sigmaA,
          sigmaS,
          thickness,
        }));
        const { medium } = await parseContent(mciText({ layers, binWidth: 1, photons: 1000 }), 'a.mci');
        expectNear(
          medium.layers.flatMap(({ sigmaA, sigmaS, thickness }) => [sigmaA[0], sigmaS[0], thickness]),
          rows.flat(),
          // The tolerance allows for the reader's rounding to 12 digits.
          5e-12,
        );
      },
    ));

  test('a Radiance picture, to its eight bits', () =>
    holds(listOf(positive), async (row) => {
      const { image } = await parseContent(
        hdrOf(row.length, 1, (x) => [row[x], row[x], row[x]]),
        'a.hdr',
      );
      expectNear(
        image.rgba.filter((_, at) => at % 4 === 1),
        row,
        1 / 128,
      );
    }));
});

describe('a text file is the same', () => {
  const run = readJson(fixture('pencil-mcml.json')).cases[0];
  const TEXTS = {
    'a.obj': () => `# Größe in µm\n${boxObj([1, 2, 3])}`,
    'a.csv': () => 'Messung für Käse\nr (µm);Rd (1/mm²)\n1,5;2\n2,5;1\n',
    'a.mci': () => mciText(run),
    'a.mco': () => mcoText(run),
    'a.bsx': () =>
      JSON.stringify(readJson(quickSession({ geometry: { path: '/a.obj', name: 'Käse' } })), undefined, 1),
    'a.bssrdf': () => modelText('return Xi; // in µm'),
    'a.brdf': () => brdfText('return L * n;', 'float n 1 100 20'),
    ...Object.fromEntries(
      ['cloud.pda', 'classic.geo', 'points.geo', 'points.ply'].map((name) => [
        name,
        () => POINT_WRITERS[name](spherePoints(5)),
      ]),
    ),
    ...Object.fromEntries(
      ['text.ply', 'text.stl', 'embedded.gltf'].map((name) => [name, () => MESH_WRITERS[name](BOX)]),
    ),
  };
  const SAVINGS = {
    'a byte-order mark': (text) => `\uFEFF${text}`,
    'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'Windows-1252': (text) => Buffer.from(text, 'latin1'),
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    tabs: (text) => text.replaceAll(/(?<=\d) (?=[-\d])/g, '\t'),
    'blank lines': (text) => `${text.replaceAll('\n', '\n\n')}\n \n`,
  };

  test.each(Object.keys(TEXTS))('however it is saved and named: %s', async (name) => {
    const text = await TEXTS[name]();
    const read = async (content) => {
      const found = await loadFile({
        path: scratchFile(`мой 模型 ${name.toUpperCase()}`, content),
        name: name.toUpperCase(),
      });
      // #line directives are removed, since added blank lines change their numbers.
      return JSON.stringify(found).replaceAll(/#line \d+/g, '');
    };
    const plain = await read(text);
    for (const [how, save] of Object.entries(SAVINGS)) expect(await read(save(text)), how).toBe(plain);
  });
});

test('a cloud keeps what it needs among hundreds of other attributes', async () => {
  const others = Array.from({ length: 400 }, (_, k) => k);
  const row = (x) => [...others, x, 2, 3, ...others].join(' ');
  const names = (prefix) => others.map((k) => `${prefix}${k}`).join(' ');
  const types = others.map(() => 'R').join(' ');
  const text = `ATTRIBUTES\n${names('a')} position ${names('b')}\nTYPES\n${types} V ${types}\nNUMBER_OF_PARTICLES: 2\nBEGIN DATA\n${row(1)}\n${row(7)}\n`;
  expect([...(await parseContent(text, 'a.pda')).cloud.positions]).toEqual([1, 2, 3, 7, 2, 3]);
});

test('a PDA whose rows are longer than its types say, as Partio writes a colour, is refused', async () => {
  const text =
    'ATTRIBUTES\nposition Cd\nTYPES\nV R\nNUMBER_OF_PARTICLES: 2\nBEGIN DATA\n1 2 3 .5 .5 .5\n4 5 6 .5 .5 .5\n';
  await expect(parseContent(text, 'a.pda')).rejects.toThrow(/^a\.pda: it has more values than 2 points/);
});
