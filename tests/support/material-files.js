/** Small files of materials, and what is imported from them. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { importMaterial } from '../../core/imports/material-file';
import { fixture, readJson, scratchFolder } from './files';

/** Half-spaces whose total reflectance at normal incidence is known from other programs. */
export const KNOWN_TOTALS = readJson(fixture('pencil-totals.json')).cases.filter(({ theta }) => theta === 0);

/** Writes files by their relative paths, and gives the path of the first. */
export function writeFiles(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

/** Every material of the first file, each with its coefficients, its notes as one text and the file's warnings. */
export async function importAll(files, sceneUnit) {
  const { loadMaterials } = await import('../../electron/formats/registry');
  const { file, warnings } = await loadMaterials({ path: writeFiles(files), name: Object.keys(files)[0] });
  return file.materials.map((each) => {
    const { material, notes, ...rest } = importMaterial(file, each, sceneUnit);
    const sigmaT = material.sigmaA.map((value, c) => value + material.sigmaS[c]);
    const albedo = material.sigmaS.map((value, c) => value / sigmaT[c]);
    return { ...rest, ...material, sigmaT, albedo, notes: notes.join('\n'), warnings };
  });
}

export const importFirst = async (files, sceneUnit) => (await importAll(files, sceneUnit))[0];

/** Compares the given keys within a relative tolerance. One number stands for all three channels. */
export function expectMedium(imported, expected, tolerance = 1e-5) {
  for (const [key, wanted] of Object.entries(expected))
    for (const [c, value] of [imported[key]].flat().entries()) {
      const target = wanted[c] ?? wanted;
      expect(Math.abs(value - target), `${key}[${c}] is ${value}, not ${target}`).toBeLessThanOrEqual(
        tolerance * Math.abs(target) + 1e-12,
      );
    }
}

export const input = (name, value, more = '') =>
  `<input name="${name}" type="${String(value).includes(',') ? 'color3' : 'float'}" value="${value}" ${more}/>`;

export const materialX = (body, attributes = 'colorspace="lin_rec709"') =>
  `<?xml version="1.0"?>\n<materialx version="1.39" ${attributes}>\n${body}\n</materialx>`;

export const openPbr = (inputs, name = 'shader') =>
  `<open_pbr_surface name="${name}" type="surfaceshader">${input('subsurface_weight', 1)}\n${inputs}</open_pbr_surface>`;
