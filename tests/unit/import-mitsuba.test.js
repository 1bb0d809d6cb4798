import { expect, test } from 'vitest';
import { expectMedium, importAll, importFirst } from '../support/material-files';

const scene = (body, version = '3.0.0') => `<scene version="${version}">\n${body}\n</scene>`;
const read = (body, version, unit) => importFirst({ 'a.xml': scene(body, version) }, unit);
const value = (tag, name, text) => `<${tag} name="${name}" value="${text}"/>`;
const medium = (body, id = 'm') => `<medium type="homogeneous" id="${id}">${body}</medium>`;
const dipole = (body) => `<shape type="sphere"><subsurface type="dipole">${body}</subsurface></shape>`;

test("a medium has Mitsuba 3's defaults, and those of its phase function and its dielectric", async () => {
  expectMedium(await read(medium('')), { sigmaA: 0.25, sigmaS: 0.75, g: 0, ior: 1 });
  const body = `<bsdf type="dielectric"/>${medium('<phase type="hg"/>')}`;
  expectMedium(await read(body, undefined, 10), { sigmaT: 0.1, g: 0.8, ior: 1.5046 / 1.000277 });
});

test('defaults, references and includes lead from each medium to the shape that it fills', async () => {
  const [milk, fog] = await importAll({
    'a.xml': scene(`
      <path value="parts"/>${value('default', 'density', 4)}${value('default', 'density_red', 0.5)}
      <include filename="milk.xml"/>
      <bsdf type="bumpmap" id="wet"><bsdf type="roughdielectric">${value('string', 'int_ior', 'Water')}${value('float', 'ext_ior', 1.1)}</bsdf></bsdf>
      ${medium(`<volume type="constvolume" name="sigma_t">${value('spectrum', 'value', '300:2, 900:2')}</volume>`, 'fog')}
      <shape type="cube"><ref id="wet"/><ref name="interior" id="milk"/><ref name="exterior" id="fog"/></shape>`),
    'parts/milk.xml': scene(`${value('default', 'density', 99)}
      ${medium(
        `${value('rgb', 'sigma_t', '$density_red 1, 0.25')}${value('float', 'scale', '$density')}${value('spectrum', 'albedo', 0.9)}
        <phase type="blendphase">${value('float', 'weight', 0.25)}<phase type="isotropic"/><phase type="hg">${value('float', 'g', 0.4)}</phase></phase>`,
        'milk',
      )}`),
  });
  expectMedium(milk, { sigmaT: [2, 4, 1], albedo: 0.9, g: 0.1, ior: 1.333 / 1.1 });
  expectMedium(fog, { sigmaT: 2, ior: 1 });
  expect([milk.name, fog.name, milk.warnings]).toEqual(['milk', 'fog', []]);
});

test('Mitsuba 0.6 has coefficients, presets that it multiplies by 100, and the dipole', async () => {
  const sigmas =
    value('spectrum', 'sigmaA', '1, 2, 3') + value('rgb', 'sigmaS', '10, 20, 30') + value('float', 'g', 0.5);
  const nested = `<shape type="obj"><bsdf type="dielectric">${value('float', 'intIOR', 1.4)}${value('string', 'extIOR', 'vacuum')}</bsdf>
    <medium type="homogeneous" name="interior">${sigmas}</medium></shape>`;
  expectMedium(await read(nested, '0.6.0'), { sigmaA: [1, 2, 3], sigmaS: [5, 10, 15], g: 0, ior: 1.4 });
  expectMedium(await read(dipole(sigmas), '0.5.0'), { sigmaS: [10, 20, 30], g: 0.5, ior: 1.3 });
  const marble = dipole(value('string', 'material', 'marble') + value('float', 'scale', 0.1));
  expectMedium(await read(marble, '0.6.0', 10), { sigmaS: [2.19, 2.62, 3], ior: 1.5 });
  expectMedium(await read(medium(''), '0.6.0', 100), { sigmaA: [0.032, 0.17, 0.48] });
  const srgb = medium(value('float', 'sigmaT', 2) + value('srgb', 'albedo', '#ffbc00'));
  expectMedium(await read(srgb, '0.6.0'), { sigmaT: 2, albedo: [1, 0.50289, 0] }, 1e-4);
});

test.each([
  [`<!-- ${medium('')} -->`, /^a.xml: it has no subsurface material$/],
  ['<medium type="heterogeneous"/>', "line 2: medium is left out: its type is 'heterogeneous'"],
  [medium(`\n${value('float', 'scale', '$size')}`), 'line 3: m is left out: $size has no <default>'],
  [medium('<ref name="albedo" id="gone"/>'), "nothing has the id 'gone'"],
  [medium(value('rgb', 'albedo', '0.5, 0.5')), 'albedo needs one number or three'],
  [medium(value('float', 'albedo', 1.5)), 'must be at most 1'],
  [medium(value('float', 'sigma_t', 'NaN')), "'NaN' is not a number"],
  [medium(value('spectrum', 'sigma_t', '500:1, 400:1')), 'wavelengths must increase'],
  [medium('<volume type="gridvolume" name="albedo"/>'), 'only a constant can be read'],
  [medium('<phase type="sggx"/>'), "'sggx' phase function"],
  [
    `${medium('')}<bsdf type="dielectric">${value('string', 'int_ior', 'jelly')}</bsdf>`,
    "'jelly' is not one of",
  ],
  [medium(value('string', 'material', 'skin1') + value('float', 'sigmaA', 1)), 'only one of'],
  ['<medium type="homogeneous">', 'not well-formed XML'],
])('bad Mitsuba is refused with its cause: %#', async (body, message) => {
  await expect(read(body)).rejects.toThrow(message);
});

test('other XML is not taken for a scene', async () => {
  await expect(importFirst({ 'a.xml': '<svg/>' })).rejects.toThrow('a.xml: it is XML with the root <svg>');
});
