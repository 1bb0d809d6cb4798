/** The table of exports for game engines, which the dialog and the command both read. */
import type { SettingKey } from '../session/settings';
import type { View } from '../views';
import type { EngineSource } from './engine-source';
import { describeKernel, type KernelDescription, kernelSource } from './kernel-export';
import { lutAsExr, lutAsPng, type LutDescription, lutOf } from './lut-export';

export interface EngineExport {
  description: KernelDescription | LutDescription;
  warnings: string[];
  /** The file for one of the target's extensions. */
  encode(extension: string): string | Uint8Array | Promise<Uint8Array>;
}

interface EngineTargetSpec {
  label: string;
  noun: string;
  /** The view that draws with the same data. */
  view: View;
  settings: SettingKey[];
  /** The label of each format, by its extension. */
  formats: Record<string, string>;
  make(source: EngineSource): EngineExport;
}

const KERNEL: EngineTargetSpec = {
  label: 'Separable kernel',
  noun: 'kernel',
  view: 'separable',
  settings: ['technique.taps', 'technique.rank'],
  formats: { '.json': 'JSON', '.glsl': 'GLSL', '.hlsl': 'HLSL' },
  make(source) {
    const { kernel, warnings } = describeKernel(source);
    return {
      description: kernel,
      warnings,
      encode: (extension) =>
        extension === '.json'
          ? `${JSON.stringify(kernel, undefined, 2)}\n`
          : kernelSource(kernel, extension === '.glsl' ? 'glsl' : 'hlsl'),
    };
  },
};

const LUT: EngineTargetSpec = {
  label: 'Pre-integrated table',
  noun: 'table',
  view: 'pre-integrated',
  settings: ['technique.lutSize', 'technique.integration'],
  formats: { '.exr': 'EXR, linear', '.png': 'PNG, sRGB' },
  make(source) {
    const lut = lutOf(source);
    const exceedsPng = lut.values.some((value) => value > 1 || value < -1e-6);
    return {
      description: lut.description,
      warnings: exceedsPng ? ['the table has values outside 0 to 1, which an EXR keeps and a PNG clips'] : [],
      encode: (extension) => (extension === '.exr' ? lutAsExr(lut) : lutAsPng(lut)),
    };
  },
};

export const ENGINE_EXPORTS = { kernel: KERNEL, lut: LUT };
export type EngineTarget = keyof typeof ENGINE_EXPORTS;
export const ENGINE_TARGETS = Object.keys(ENGINE_EXPORTS) as EngineTarget[];
