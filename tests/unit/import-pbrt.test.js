import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pngOf } from '../support/image-files';
import { expectMedium, importAll, importFirst, KNOWN_TOTALS } from '../support/material-files';

const read = (text, unit) => importFirst({ 'a.pbrt': text }, unit);
const subsurface = (parameters) => `Material "subsurface" ${parameters}`;
const medium = (name, parameters = '') =>
  `MakeNamedMedium "${name}" "string type" "homogeneous" ${parameters}\n`;
const SIGMAS = '"rgb sigma_a" [ 1 2 3 ] "rgb sigma_s" [ 40 50 60 ]';

test('coefficients are multiplied by the scale and divided by the scene unit', async () => {
  const text = subsurface(`${SIGMAS} # "float g" 0.9\n "float scale" 2 "float g" [-.25] "float eta" [ 1.4 ]`);
  expectMedium(await read(text, 10), { sigmaA: [0.2, 0.4, 0.6], sigmaS: [8, 10, 12], g: -0.25, ior: 1.4 });
  expectMedium(await read(subsurface('')), {
    sigmaA: [0.0011, 0.0024, 0.014],
    sigmaS: [2.55, 3.21, 3.77],
    g: 0,
    ior: 1.33,
  });
});

test("an export's stated unit holds unless one is given, and an absurd default is doubted", async () => {
  const text = subsurface(`${SIGMAS} "float scale" 20`);
  const stated = `# One scene unit is 20 mm.\n${text}`;
  expectMedium(await read(stated), { sigmaA: [1, 2, 3], sceneUnit: 20 });
  expectMedium(await read(stated, 10), { sigmaA: [2, 4, 6] });
  expect([(await read(text)).likelyUnit, (await read(text, 1)).likelyUnit]).toEqual(['m', undefined]);
  const dense = await read(subsurface(`${SIGMAS} "float scale" 1e9`));
  expectMedium(dense, { sigmaS: 1e5, albedo: [40 / 41, 50 / 52, 60 / 63] });
});

test('a measured medium has no g, and overrides coefficients only in pbrt-v4', async () => {
  const text = subsurface('"string name" "Skin1" "float g" 0.5 "float scale" 10 "rgb sigma_a" [1 1 1]');
  expectMedium(await read(text), { sigmaA: [0.32, 1.7, 4.8], sigmaS: [7.4, 8.8, 10.1], g: 0 });
  expectMedium(await read(`WorldBegin ${text} WorldEnd`), { sigmaA: 10, sigmaS: [7.4, 8.8, 10.1] });
  const shampoo = await read(subsurface('"string name" "Head & Shoulders Shampoo"'));
  expectMedium(shampoo, { sigmaS: [0.023805, 0.028804, 0.034306] });
});

test('a reflectance and a mean free path give the medium with that total', async () => {
  const { sigmaA, sigmaS, g, ior, totalReflectance: total } = KNOWN_TOTALS.findLast((each) => each.ior > 1);
  const path = 0.5 / (sigmaA + sigmaS);
  const rest = `[${total} ${total} ${total}] "rgb mfp" [${path} ${path} ${path}] "float scale" 2 "float g" ${g} "float eta" ${ior}`;
  for (const start of [subsurface('"rgb reflectance"'), 'Material "kdsubsurface" "color Kd"'])
    expectMedium(await read(`${start} ${rest}`), { sigmaA, sigmaS }, 0.02);
});

test('textures and spectra count by their means, and an image of the reflectance is the colour map', async () => {
  const [mapped, scaled, spectral] = await importAll({
    'a.pbrt': `Texture "map" "spectrum" "imagemap" "string filename" "textures/a.png"
      Texture "one" "spectrum" "constant" "rgb value" [1 2 3]
      Texture "twice" "spectrum" "scale" "texture tex" "one" "float scale" 2
      Texture "half" "spectrum" "scale" "texture tex" "map" "float scale" 0.5
      ${subsurface('"texture reflectance" "map" "texture mfp" "twice" "float eta" 1')}
      ${subsurface('"texture reflectance" "half"')}
      ${subsurface('"spectrum sigma_a" [300 2 900 2] "spectrum sigma_s" "red.spd"')}`,
    'textures/a.png': pngOf(1, 1, () => [225, 225, 225]),
    'red.spd': '# nm, value\n300 1\n590 1\n600 3\n900 3\n',
  });
  // The H-function gives 0.7527 for an albedo of 0.99, and the sRGB level 225 is 0.7529.
  expectMedium(mapped, { albedo: 0.99, sigmaT: [1 / 2, 1 / 4, 1 / 6] }, 1e-4);
  expect([mapped.colorMap.name, scaled.colorMap, scaled.name]).toEqual(['a.png', undefined, 'subsurface 2']);
  expectMedium(spectral, { sigmaA: 2 });
  // Most of red's weight, and hardly any of the others', lies above the step.
  expect(spectral.sigmaS[0]).toBeGreaterThan(2);
  expect(spectral.sigmaS.slice(1).map(Math.round)).toEqual([1, 1]);
});

test("a coefficient stays within its spectrum's range, and a mask counts its black", async () => {
  const [steep, masked] = await importAll({
    'a.pbrt': `Texture "mask" "float" "imagemap" "string filename" "mask.png"
      Texture "mixed" "spectrum" "mix" "rgb tex1" [1 1 1] "rgb tex2" [5 5 5] "texture amount" "mask"
      ${subsurface('"spectrum sigma_a" [360 2 575 2 600 0.1 830 0.05] "rgb sigma_s" [2 2 2]')}
      ${subsurface('"texture sigma_a" "mixed" "rgb sigma_s" [2 2 2]')}`,
    'mask.png': pngOf(4, 1, (x) => Array(3).fill(x === 0 ? 255 : 0)),
  });
  expect(steep.sigmaA[0]).toBeGreaterThan(0.05);
  expect(Math.max(...steep.sigmaA)).toBeLessThanOrEqual(2);
  expectMedium(masked, { sigmaA: 2 });
});

test('a medium has the index of the dielectric that it fills, across includes and attribute blocks', async () => {
  const all = await importAll({
    'a.pbrt': `${medium('fog')} MediumInterface "" "fog" Camera "perspective" WorldBegin
      Include "parts/media.pbrt.gz" Import "geometry/gone.pbrt"
      AttributeBegin Material "dielectric" "float eta" 2 AttributeEnd
      AttributeBegin NamedMaterial "glass" MediumInterface "milk" "fog" Shape "trianglemesh" "point3 P" [ 0 0 # ]\n 0 ] AttributeEnd
      AttributeBegin Material "dielectric" "float eta" 1.7 MediumInterface "" "ruby" Shape "sphere" AttributeEnd
      MakeNamedMaterial "glass" "string type" "dielectric" "spectrum eta" "glass-BK7"`,
    'parts/media.pbrt.gz': gzipSync(
      `${medium('ruby', '"rgb sigma_s" [0 0 0]')}${medium('milk', '"string preset" "Regular Milk" "float g" 0.7')} MakeNamedMedium "smoke" "string type" "nanovdb"`,
    ),
  });
  expect(all.map(({ name, ior }) => [name, ior])).toEqual([
    ['fog', 1],
    ['milk', 1.5168],
    ['ruby', 1.7],
  ]);
  expectMedium(all[0], { sigmaA: 1, sigmaS: 1 });
  expectMedium(all[1], { sigmaS: [4.5513, 5.8294, 7.136], g: 0.7 });
  expect(all[0].warnings).toEqual([
    expect.stringContaining('a.pbrt, line 3: the included geometry/gone.pbrt is left out'),
    expect.stringContaining('parts/media.pbrt.gz, line 3: smoke is left out'),
  ]);
});

test('a misspelt parameter gives a warning', async () => {
  expect((await read(subsurface('\n"float etta" 1.5'))).warnings).toEqual([
    "a.pbrt, line 2: the unknown parameter 'etta' is ignored",
  ]);
});

test.each([
  ['Material "diffuse"\n# Material "subsurface"', /^a.pbrt: it has no subsurface material$/],
  [subsurface('\n"rgb sigma_a" [1 2'), "a.pbrt, line 2: a '[' has no ']'"],
  [subsurface('\n\n"rgb sigma_a [1 2 3]'), 'a.pbrt, line 3: a string has no closing quote'],
  [subsurface('"float g"'), '"float g" has no value'],
  [subsurface('"float g" [0,5]'), `'0,5' in "float g" is not a number`],
  [subsurface('"rgb sigma_a" [1 2] "rgb sigma_s" [1 2 3]'), 'needs 3 numbers, but has 2'],
  [subsurface('"rgb sigma_a" [1 2 -3] "rgb sigma_s" [1 2 3]'), 'must be finite and not negative'],
  [subsurface('"rgb sigma_a" [1 2 3]'), 'needs both sigma_a and sigma_s'],
  [subsurface('"string name" "Cheese"'), "'Cheese' is not the name of a measured medium"],
  [subsurface('"texture reflectance" "gone"'), "no texture named 'gone'"],
  [`Texture "t" "spectrum" "scale" "texture tex" "t" ${subsurface('"texture reflectance" "t"')}`, 'loop'],
  ['WorldBegin\nMaterail "subsurface"', "line 2: 'Materail' is not a pbrt directive"],
])('bad pbrt is refused with its cause: %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
