/** Meshes and images for the tests of maps. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import libwebp from '@jsquash/webp/codec/enc/webp_enc.js';
import { defaultOptions } from '@jsquash/webp/meta.js';
import { scratchFolder } from './files';
import { pngOf } from './image-files';
import { boxObj } from './meshes';

/** A WebP file, with `colorAt` as for `pngOf` but with alpha. */
export async function webpOf(width, height, colorAt, { lossless = 1 } = {}) {
  const wasm = createRequire(import.meta.url).resolve('@jsquash/webp/codec/enc/webp_enc.wasm');
  const encoder = await libwebp({ wasmBinary: readFileSync(wasm) });
  const pixels = Array.from({ length: width * height }, (_, k) => colorAt(k % width, Math.floor(k / width)));
  const options = { ...defaultOptions, quality: 100, lossless };
  return encoder.encode(Uint8Array.from(pixels.flat()), width, height, options);
}

export const flatPng = (color, side = 4) => pngOf(side, side, () => color);

/** A cube whose texture coordinates follow x and y. `header` goes before its faces. */
export function mappedBoxObj(header = '') {
  const lines = boxObj([1, 1, 1]).trim().split('\n');
  const vertices = lines.filter((line) => line.startsWith('v '));
  const uvs = vertices.map(
    (line) =>
      `vt ${line
        .split(' ', 3)
        .slice(1)
        .map((value) => Number(value) + 0.5)
        .join(' ')}`,
  );
  const faces = lines.slice(vertices.length).map((line) => line.replaceAll(/-\d+/g, '$&/$&'));
  return [header, ...vertices, ...uvs, ...faces, ''].join('\n');
}

/** An OBJ and its MTL, whose one material has these statements. */
export const boxWithMaterial = (statements) => ({
  'box.obj': mappedBoxObj('mtllib box.mtl\nusemtl skin'),
  'box.mtl': `newmtl skin\n${statements}\n`,
});

/** Writes files by their relative paths into a new folder, and returns a function that gives a path in it. */
export function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name) => join(folder, name);
}
