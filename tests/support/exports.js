import { afterAll } from 'vitest';
import { fitExport, traceOriginal, writeExport } from '../../core/exports/exports';
import { presetMaterial } from '../../core/optics/material';
import { CpuTracer } from '../../electron/services/cpu-tracer';

const FORWARD_SKIN = { sigmaS: [3.7, 4.4, 5.05], g: 0.8 };

/** Totals, and widths in mm, that were measured apart from the export code, with their flags. */
// prettier-ignore
export const GLOWS = [
  { flags: '--preset skin1', material: presetMaterial('skin1'), total: [0.4392, 0.2147, 0.1158], width: [3.007, 1.257, 0.578] },
  { flags: '--preset marble', material: presetMaterial('marble'), total: [0.838, 0.7995, 0.7613], width: [2.853, 2.216, 1.796] },
  { flags: '--preset skin2', material: presetMaterial('skin2'), total: [0.634, 0.438, 0.3402], width: [2.997, 1.383, 0.973] },
  { flags: '--preset skin1 --sigma-s 3.7,4.4,5.05 --g 0.8', material: { ...presetMaterial('skin1'), ...FORWARD_SKIN }, total: [0.4333, 0.1945, 0.0925], width: [3.307, 1.635, 0.892] },
];

/** Exports in this process, with a tracer that ends with the test file. */
export function setUpExports() {
  const tracing = { tracer: new CpuTracer(), seed: 1 };
  afterAll(() => tracing.tracer.dispose());
  const originals = new Map();
  async function fitted(name, material, colorMap) {
    const key = JSON.stringify([material, colorMap?.file]);
    if (!originals.has(key)) originals.set(key, traceOriginal(material, colorMap, tracing));
    return fitExport(name, await originals.get(key), tracing);
  }
  async function exported(name, material, { unit, colorMap } = {}) {
    const fit = await fitted(name, material, colorMap);
    return writeExport(fit, unit ?? fit.target.unit);
  }
  return { tracing, fitted, exported };
}
