import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boundsOf } from '../../core/geometry/mesh';
import { readMap } from '../../electron/services/maps/read-map';
import { readGeometry } from '../../electron/services/read-geometry';
import { fixture, parseContent, scratchFolder } from '../support/files';
import { atCorners, materialNamesOf, rounded, signedVolume, verticesOf } from '../support/raw-meshes';

const stage = (extension) => readFileSync(fixture(`usd/stage.${extension}`));
const read = async (text) => (await parseContent(`#usda 1.0\n${text}`, 'mesh.usda')).mesh;
const TRIANGLE =
  'point3f[] points = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]; int[] faceVertexCounts = [3]; int[] faceVertexIndices = [0, 1, 2]';

describe.each(['usda', 'usdc', 'usdz'])('a stage as %s', (extension) => {
  // The name does not tell the encoding.
  const open = () => parseContent(stage(extension), 'stage.usd');

  test('has its visible meshes where OpenUSD puts them, with Y up', async () => {
    const { mesh, warnings } = await open();
    // prettier-ignore
    const zUp = [[11, -20, 29], [11, -20, 30], [9, -20, 29], [11, -23, 29], [0, 0, 0], [2, 0, 0], [0, -4, 0], [0, 0, 6]];
    expect(new Set(verticesOf(mesh).map(String))).toEqual(
      new Set(zUp.map(([x, y, z]) => String([x, z, -y]))),
    );
    expect([mesh.indices.length / 3, ...rounded([signedVolume(mesh), mesh.mmPerUnit])]).toEqual([
      8,
      1 + 8,
      10,
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/^stage\.usd: left out .*missing\.usda: it (cannot be read|is not in)/),
    ]);
  });

  test('has its primvars, subsets and maps', async () => {
    const { mesh } = await open();
    expect(atCorners(mesh.uvs, 2).slice(0, 3).flat()).toEqual([0.5, 0.75, 1, 1, 0, 1]);
    expect(atCorners(mesh.colors, 3).slice(2, 4).flat()).toEqual([1, 0, 0, 0, 1, 0]);
    expect(materialNamesOf(mesh).slice(4)).toEqual(['Skin', 'Skin', 'Red', 'Skin']);
    const image = extension === 'usdz' ? { name: 'skin.png' } : { path: 'skin.png' };
    expect(mesh.fileMaterials.slice(0, 2).map(({ maps }) => maps)).toMatchObject([
      {
        color: {
          image,
          wraps: ['mirror', 'clamp'],
          transform: [2, 0, 0.5, 0, 4, -3.25],
          factor: [1, 0.5, 1],
        },
        roughness: { image, channel: 1, factor: [0.5, 0.5, 0.5] },
        normal: { factor: [1, -1, 1] },
      },
      { color: { factor: [0.5, 0.125, 0] } },
    ]);
  });

  test('is refused by name if it is cut', async () => {
    const bytes = stage(extension);
    for (let length = 230; length < bytes.length - 10; length += 193)
      await expect(parseContent(bytes.subarray(0, length), 'cut.usd')).rejects.toThrow(
        /^cut\.usd(: it is cut short|, line \d+: )/,
      );
  });
});

test("a package's UDIM tiles are decoded", async () => {
  const [{ maps }] = (await parseContent(stage('usdz'), 'stage.usdz')).mesh.fileMaterials;
  const order = { role: 'normal', mesh: { path: 'stage.usdz', name: 'stage.usdz' }, layers: [maps.normal] };
  const { layers } = await readMap({ ...order, usesVertexColors: false }, async () => {});
  expect(layers[0].tiles).toMatchObject([
    { udim: 1001, width: 2 },
    { udim: 1002, width: 2 },
  ]);
});

test('sublayers and references are read from other files, which the cache then depends on', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'parts'));
  const files = {
    'shot.usda':
      '(subLayers = [@parts/set.usda@ (offset = 1)])\nover "A" { over "Hidden" (active = false) {} }',
    'parts/set.usda': `def "A" (references = @./stage.usdc@</World/Mirrored>) { def Mesh "Hidden" { ${TRIANGLE} } }`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), `#usda 1.0\n${text}`);
  writeFileSync(join(folder, 'parts/stage.usdc'), stage('usdc'));
  const { surface, fileMaterials, dependencies } = await readGeometry({
    path: join(folder, 'shot.usda'),
    name: 'shot.usda',
  });
  expect([surface.mesh.indices.length / 3, surface.placement.size]).toEqual([4, 6]);
  expect(fileMaterials[0].maps.color.image).toEqual({ path: 'parts/skin.png' });
  expect(dependencies.others.map(({ path }) => path)).toEqual([
    join('parts', 'set.usda'),
    join('parts', 'stage.usdc'),
  ]);
});

test('a PointInstancer draws its prototypes only as instances', async () => {
  const mesh = await read(`def PointInstancer "I" {
    rel prototypes = [</I/P>]; int[] protoIndices = [0, 0]
    point3f[] positions = [(0, 0, 5), (0, 0, 0)]; float3[] scales = [(1, 1, 1), (3, 3, 3)]
    quath[] orientations = [(1, 0, 0, 0), (0.707, 0, 0, 0.707)]
    def Mesh "P" { ${TRIANGLE} } }`);
  const vertices = verticesOf(mesh);
  expect([vertices.length, vertices[0], vertices[3], mesh.mmPerUnit]).toEqual([
    6,
    [1, 0, 5],
    [0, 3, 0],
    undefined,
  ]);
});

test('a left-handed mesh is wound the other way, and its normals follow a stretch', async () => {
  const mesh = await read(`def Mesh "M" { ${TRIANGLE}; uniform token orientation = "leftHanded"
    normal3f[] normals = [(3, 2, 0)] (interpolation = "uniform")
    float3 xformOp:scale = (1, 0.5, 1); uniform token[] xformOpOrder = ["xformOp:scale"] }`);
  expect([signedVolume(mesh) < 0, atCorners(mesh.normals, 3)[0]]).toEqual([true, [0.6, 0.8, 0]]);
});

test.each([
  ['Cube', 'double size = 4', [2, 2, 2]],
  ['Sphere', '', [1, 1, 1]],
  ['Cylinder', 'double height = 6', [1, 1, 3]],
  ['Cone', 'double height = 6; token axis = "X"', [3, 1, 1]],
  ['Capsule', 'token axis = "Y"', [0.5, 1, 0.5]],
  ['Plane', 'double length = 4', [1, 2, 0]],
])('a %s has its extent', async (type, attributes, extent) =>
  expect(rounded(boundsOf((await read(`def ${type} "S" { ${attributes} }`)).positions).max)).toEqual(extent),
);

test.each([
  ['def Xform "A" {}', 'mesh.usda: it holds no visible mesh'],
  ['def "A" (references = @/etc/a.usd@) {}', 'left out /etc/a.usd: it is not a file beside it'],
  ['def "A" { def "B" (references = </A>) {} }', 'which refers to itself'],
  [`def Mesh "M" { ${TRIANGLE.replace('[3]', '[4]')} }`, 'need more vertex indices than it has'],
  ['def Mesh "M" {\n int[] a = [1, 2x] }', "mesh.usda, line 3: '2x' stands where a value should"],
])('%j is refused with the cause', (text, cause) => expect(read(text)).rejects.toThrow(cause));
