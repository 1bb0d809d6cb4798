import { expect, test } from 'vitest';
import { halfSpaceAppearance } from '../../core/optics/half-space';
import { pngOf } from '../support/image-files';
import {
  expectMedium,
  importAll,
  importFirst,
  input,
  KNOWN_TOTALS,
  materialX,
  openPbr,
} from '../support/material-files';

const read = (body, attributes, unit) => importFirst({ 'a.mtlx': materialX(body, attributes) }, unit);
const colorOf = (imported) => ({ color: halfSpaceAppearance(imported).reflectance });
const connected = (name, connection) => `<input name="${name}" type="color3" ${connection}/>`;
const image = (file, more = '', space = 'srgb_texture') =>
  `<image name="map" type="color3"><input name="file" type="filename" value="${file}" colorspace="${space}"/>${more}</image>` +
  openPbr(connected('subsurface_color', 'nodename="map"'));

test("OpenPBR's colour is the total reflectance that the H-function and iadpython give", async () => {
  for (const { sigmaA, sigmaS, g, ior, totalReflectance } of KNOWN_TOTALS) {
    const inputs = [
      input('subsurface_color', Array(3).fill(totalReflectance).join()),
      input('subsurface_radius', 0.1 / (sigmaA + sigmaS)),
      input('subsurface_radius_scale', '1, 1, 1'),
      input('subsurface_scatter_anisotropy', g),
      input('specular_ior', ior),
    ];
    expectMedium(await read(openPbr(inputs.join('')), undefined, 10), { sigmaA, sigmaS, g, ior }, 0.02);
  }
});

test('omitted inputs have the defaults of the node definitions', async () => {
  const open = await read(openPbr(''));
  expectMedium({ ...open, ...colorOf(open) }, { sigmaT: [1, 2, 4], g: 0, ior: 1.5, color: 0.8 });
  const standard = await read(
    `<standard_surface name="s">${input('subsurface', 0.4)}${input('subsurface_scale', 4)}${input('coat', 1)}</standard_surface>`,
  );
  expectMedium(standard, { sigmaA: 0, sigmaS: 0.25, ior: 1.5 });
  expect(standard.notes).toMatch(/40% of its base[^]*coat is left out/);
});

test('a colour is converted from the nearest colour space, and a radius is not', async () => {
  // Rec. 709's (0.6, 0.3, 0.1) in ACEScg, by the inverse of the matrix that the reader has.
  const aces = input('subsurface_color', '0.47445, 0.31837, 0.13222');
  const radius = input('subsurface_radius_scale', '1, 0.1, 0.01');
  for (const attributes of ['colorspace="acescg"', 'colorspace="lin_ap1_scene"', '']) {
    const imported = await read(openPbr(aces + radius), attributes);
    expectMedium(
      { ...imported, ...colorOf(imported) },
      { color: [0.6, 0.3, 0.1], sigmaT: [1, 10, 100] },
      1e-3,
    );
  }
  const srgb = openPbr(input('subsurface_color', '0.5, 0.5, 0.5', 'colorspace="srgb_texture"'));
  expectMedium(colorOf(await read(srgb, 'colorspace="acescg"')), { color: 0.21404 }, 1e-4);
  const red = await read(openPbr(input('subsurface_color', '0.9, 0, 0')), 'colorspace="acescg"');
  expect([red.albedo, red.notes]).toEqual([[1, 0, 0], expect.stringContaining('clamped')]);
});

test('a radius with a unit ignores the scene unit', async () => {
  const radius = input('subsurface_radius', 2, 'unittype="distance" unit="centimeter"');
  expectMedium(await read(openPbr(radius), undefined, 1000), { sigmaT: [0.05, 0.1, 0.2] });
});

test('values come through graphs, interfaces, arithmetic, definitions and includes', async () => {
  const library = `
    <nodedef name="ND_wax" node="wax">${input('depth', 5)}${input('index', 1.25)}<output name="out" type="surfaceshader"/></nodedef>
    <nodegraph name="NG_wax" nodedef="ND_wax">
      ${openPbr('<input name="subsurface_radius" type="float" interfacename="depth"/><input name="specular_ior" type="float" interfacename="index"/>')}
      <output name="out" type="surfaceshader" nodename="shader"/>
    </nodegraph>`;
  const body = `
    <xi:include href="lib/wax.mtlx"/>
    <nodegraph name="graph">
      ${input('tint', '0.8, 0.4, 0.2')}
      <constant name="half" type="float">${input('value', 0.5)}</constant>
      <multiply name="product" type="color3">${connected('in1', 'interfacename="tint"')}<input name="in2" type="float" nodename="half"/></multiply>
      <noise3d name="noise" type="float"/>
      <mix name="blend" type="color3">${connected('fg', 'nodename="product"')}<input name="mix" type="float" nodename="noise"/></mix>
      <output name="first" type="color3" nodename="blend"/>
      <output name="second" type="color3" nodename="product"/>
    </nodegraph>
    ${openPbr(connected('subsurface_color', 'nodegraph="graph" output="second"') + connected('subsurface_radius_scale', 'nodegraph="graph" output="first"'))}
    <surfacematerial name="Soap"><input name="surfaceshader" type="surfaceshader" nodename="shader"/></surfacematerial>
    <wax name="Candle" type="surfaceshader">${input('depth', 2)}</wax>`;
  const [soap, candle, ...rest] = await importAll({
    'a.mtlx': materialX(body),
    'lib/wax.mtlx': materialX(library),
  });
  expect([soap.name, candle.name, rest]).toEqual(['Soap', 'Candle', []]);
  expectMedium({ ...soap, ...colorOf(soap) }, { color: [0.4, 0.2, 0.1], sigmaT: [5, 10, 20] });
  expect(soap.notes).toContain('<noise3d>');
  expectMedium(candle, { sigmaT: [0.5, 1, 2], ior: 1.25 });
});

test('an image gives its mean colour, and is the colour map if the app would read it alike', async () => {
  const tiles = {
    'tex/skin.1001.png': pngOf(2, 2, (x) => (x ? [255, 188, 188] : [0, 0, 0])),
    'tex/skin.1002.png': pngOf(2, 1, () => [188, 188, 0]),
  };
  const withTiles = (body) => importFirst({ 'a.mtlx': materialX(body, 'fileprefix="tex/"'), ...tiles });
  const set = await withTiles(image('skin.<UDIM>.png'));
  expect(set.colorMap.path).toMatch(/tex.skin\.<UDIM>\.png$/);
  expectMedium(colorOf(set), { color: [0.7514, 0.5029, 0.2514] }, 1e-3);
  const linear = await withTiles(image('skin.1001.png', '', 'lin_rec709'));
  expect([linear.colorMap, linear.notes]).toEqual([
    undefined,
    expect.stringContaining('cannot serve as a colour map'),
  ]);
  expectMedium(colorOf(linear), { color: [1, 188 / 255, 188 / 255] }, 1e-3);
  const missing = await read(image('https://example.invalid/a.png', input('default', '0.3, 0.3, 0.3')));
  expectMedium(colorOf(missing), { color: 0.3 });
  expect(missing.notes).toContain('is missing');
});

test('transmission with scatter is a medium, whose absorption is shifted until it is not negative', async () => {
  const transmitted = [-0.5, -2, -3].map(Math.exp).join();
  const honey = (scatter) =>
    read(`<open_pbr_surface name="honey">${input('transmission_weight', 1)}${input('transmission_depth', 2)}
      ${input('transmission_color', transmitted)}${input('transmission_scatter', scatter)}
      ${input('transmission_scatter_anisotropy', 0.5)}</open_pbr_surface>`);
  expectMedium(await honey('0.2, 0.2, 1'), { sigmaA: [0.15, 0.9, 1], sigmaS: [0.1, 0.1, 0.5], g: 0.5 });
  expectMedium(await honey('1, 1, 1'), { sigmaA: [0, 0.75, 1.25], sigmaS: 0.5 });
});

test('the BSDF and VDF nodes, and a shader bound as in version 1.37, are read', async () => {
  const [bsdf, vdf, old] = await importAll({
    'a.mtlx': materialX(`
      <subsurface_bsdf name="b">${input('color', '0.5, 0.5, 0.5')}${input('radius', '2, 2, 2')}</subsurface_bsdf>
      <anisotropic_vdf name="v">${input('absorption', '1, 2, 3')}${input('scattering', '4, 5, 6')}</anisotropic_vdf>
      <dielectric_bsdf name="d">${input('ior', 1.2)}</dielectric_bsdf>
      <layer name="l"><input name="top" nodename="d"/><input name="base" nodename="v"/></layer>
      <material name="Old"><shaderref name="s" node="standard_surface"><bindinput name="subsurface" type="float" value="1"/></shaderref></material>`),
  });
  expectMedium(bsdf, { sigmaT: 0.5, albedo: 0.9117, ior: 1 }, 1e-3);
  expectMedium(vdf, { sigmaA: [1, 2, 3], sigmaS: [4, 5, 6], ior: 1.2 });
  expect(old.name).toBe('Old');
});

test.each([
  ['<open_pbr_surface name="a"/>', /^a.mtlx: it has no subsurface material$/],
  [openPbr(input('subsurface_radius', 'big')), "a.mtlx, line 4: shader is left out: 'big' is not a number"],
  [openPbr(input('subsurface_color', '0.5, 0.5')), 'subsurface_color needs 3 numbers'],
  [openPbr(input('subsurface_radius', -1)), 'subsurface_radius is -1'],
  [openPbr(input('subsurface_radius', 0)), 'opaque surface'],
  [openPbr(input('subsurface_scatter_anisotropy', 2)), 'must be from -1 to 1'],
  [openPbr(input('specular_ior', 0)), 'must be above 0'],
  [openPbr(input('subsurface_color', '1, 0, 0', 'colorspace="mine"')), "colour space 'mine' is not known"],
  [openPbr('<input name="geometry_thin_walled" type="boolean" value="true"/>'), 'thin-walled'],
  [
    openPbr(connected('subsurface_color', 'nodename="gone"')),
    "line 4: shader is left out: there is no node named 'gone'",
  ],
  [
    `<dot name="d">${connected('in', 'nodename="d"')}</dot>${openPbr(connected('subsurface_color', 'nodename="d"'))}`,
    'loop',
  ],
  ['<a>\n</b>', 'a.mtlx, line 4: it is not well-formed XML'],
  ['<xi:include href="a.mtlx"/>', 'it includes itself'],
])('bad MaterialX is refused with its cause: %#', async (body, message) => {
  await expect(read(body)).rejects.toThrow(message);
});

test('XML entities are never expanded', async () => {
  const text = '<!DOCTYPE materialx [<!ENTITY x SYSTEM "b.txt">]><materialx name="&x;"/>';
  await expect(importFirst({ 'a.mtlx': text, 'b.txt': 'secret' })).rejects.toThrow('declares XML entities');
});

test('an empty or unreadable transmission does not hide the subsurface, and a constant metalness does', async () => {
  const read = (nodes, inputs) => importFirst({ 'a.mtlx': materialX(nodes + openPbr(inputs)) });
  const connected = (name) => `<input name="${name}" type="float" nodename="node"/>`;
  const plain = await read('', '');
  expect((await read('', '<input name="transmission_weight" type="float"/>')).sigmaS).toEqual(plain.sigmaS);
  const image =
    '<image name="node" type="float"><input name="file" type="filename" value="gone.png"/></image>';
  expect((await read(image, connected('transmission_weight'))).notes).toMatch(/taken as 0, .*gone\.png/);
  const one = `<constant name="node" type="float">${input('value', 1)}</constant>`;
  await expect(read(one, connected('base_metalness'))).rejects.toThrow('base_metalness of 1');
});

test('a misspelt input gets a warning', async () => {
  const inputs = input('subsurface_colour', '0.2, 0.3, 0.4') + input('transmission_dispersion_scale', 0);
  const { warnings } = await importFirst({ 'a.mtlx': materialX(openPbr(inputs)) });
  expect(warnings).toEqual(["a.mtlx, line 4: the unknown input 'subsurface_colour' is ignored"]);
});
