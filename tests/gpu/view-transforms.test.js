import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { displayedOf } from '../../core/tone';
import { launchBrowser } from '../support/browser';
import { SLOW } from '../support/cases';
import { ROOT } from '../support/files';
import { setUpGpu } from '../support/gpu';
import { displayOnGpu } from '../support/render';

const page = setUpGpu();

const LEVELS = [0, 0.001, 0.01, 0.05, 0.18, 0.45, 1, 4, 60];
const COLORS = LEVELS.flatMap((r) => LEVELS.flatMap((g) => LEVELS.map((b) => [r, g, b])));
const EXPOSURE = 0.5;

/** The bytes that the shader and the CPU give. The gamma is one that would show if a transform used it. */
async function displayed(transform, colors = COLORS, exposure = EXPOSURE) {
  const tone = { exposure, gamma: 1.3, transform };
  const { picture } = await displayOnGpu(page, colors, tone);
  expect(picture.linear).toEqual(Float32Array.from(colors.flatMap((color) => [...color, 1])));
  return [picture.displayed, displayedOf(picture.linear, tone)];
}

const largestDifference = (bytes, expected) =>
  Math.max(...expected.map((value, at) => Math.abs(bytes[at] - value)));

/** The equations of Khronos's specification, github.com/KhronosGroup/ToneMapping, in its symbols. */
function khronos(color) {
  const [F90, Ks, Kd] = [0.04, 0.76, 0.15];
  const x = Math.min(...color);
  const f = x <= 2 * F90 ? x - x ** 2 / (4 * F90) : F90;
  const p = Math.max(...color) - f;
  const pn = 1 - (1 - Ks) ** 2 / (p + 1 - 2 * Ks);
  const g = 1 / (Kd * (p - pn) + 1);
  return color.map((c) => (p <= Ks ? c - f : (c - f) * (pn / p) * g + pn * (1 - g)));
}
const srgb = (value) => (value <= 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055);

test.each([
  ['neutral', (color) => khronos(color).map(srgb)],
  ['gamma', (color) => color.map((value) => Math.min(value, 1) ** (1 / 1.3))],
])('%s follows its formula to within rounding', async (transform, formula) => {
  const exact = COLORS.flatMap((color) => [...formula(color.map((value) => value * 2 ** EXPOSURE)), 1]);
  const expected = exact.map((value) => 255 * value);
  for (const bytes of await displayed(transform))
    expect(largestDifference(bytes, expected)).toBeLessThan(0.6);
});

test.each(['agx', 'aces', 'neutral'])(
  '%s is alike on the CPU, and takes extreme radiance',
  async (transform) => {
    const [gpu, cpu] = await displayed(transform);
    expect(largestDifference(gpu, [...cpu])).toBeLessThanOrEqual(1);
    // prettier-ignore
    const extremes = [[-1, -1, -1], [1e20, 1e20, 1e20], [1, 0, 0]];
    for (const bytes of await displayed(transform, extremes, 100))
      expect(largestDifference(bytes, [0, 0, 0, ...Array(9).fill(255)])).toBeLessThanOrEqual(1);
  },
);

async function threeAsScript() {
  const lib = {
    entry: join(ROOT, 'node_modules/three/build/three.module.js'),
    name: 'THREE',
    formats: ['iife'],
  };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    build: { lib, write: false, minify: false },
  });
  return output[0].code;
}

/** Runs in a page. It draws the colours as an unlit material, with the renderer's own tone mapping. */
function drawInThree({ colors, exposure, names }) {
  const { THREE } = globalThis;
  const renderer = new THREE.WebGLRenderer();
  renderer.setSize(colors.length, 1);
  renderer.toneMappingExposure = 2 ** exposure;
  const texels = Float32Array.from(colors.flatMap((color) => [...color, 1]));
  const map = new THREE.DataTexture(texels, colors.length, 1, THREE.RGBAFormat, THREE.FloatType);
  map.needsUpdate = true;
  const quad = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.MeshBasicMaterial({ map }));
  return names.map((name) => {
    renderer.toneMapping = THREE[name];
    renderer.render(quad, new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
    const [gl, bytes] = [renderer.getContext(), new Uint8Array(texels.length)];
    gl.readPixels(0, 0, colors.length, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return [...bytes];
  });
}

test("each transform gives what three.js's renderer shows", SLOW, async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const peer = await browser.newPage();
  await peer.addScriptTag({ content: await threeAsScript() });
  const names = { agx: 'AgXToneMapping', aces: 'ACESFilmicToneMapping', neutral: 'NeutralToneMapping' };
  const theirs = await peer.evaluate(drawInThree, {
    colors: COLORS,
    exposure: EXPOSURE,
    names: Object.values(names),
  });
  for (const [k, transform] of Object.keys(names).entries())
    for (const bytes of await displayed(transform))
      expect(largestDifference(bytes, theirs[k]), transform).toBeLessThanOrEqual(1);
});
