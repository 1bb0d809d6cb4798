/** The flags that list media for `sweep` and `tune`, and the tracing of their references. */
import { mapConcurrently } from '../../core/concurrently';
import { countOf, formatNumber } from '../../core/numbers';
import type { Material } from '../../core/optics/material';
import { parseQuantity, QUANTITIES, type Quantity } from '../../core/session/quantities';
import { SETTINGS } from '../../core/session/settings';
import { DEFAULT_IOR, mediaOf, type ReducedMedium } from '../../core/sweep/media';
import type { ReferenceBins } from '../../core/sweep/bins';
import { DEFAULT_NOISE } from '../../core/sweep/trace-bins';
import type { Backend } from '../../core/transport/tracer';
import { ReferenceCache } from '../services/reference-cache';
import type { Backends } from './backends';
import { choiceFlag, flag, numberFlag } from './flags';
import type { WorkFlags } from './material-flags';
import { withProgress } from './output';

export interface MediaFlags {
  albedos?: number[];
  gs?: number[];
  iors?: number[];
}

export interface PrecisionFlags extends WorkFlags {
  noise?: number;
  photons?: number;
  backend?: Backend;
}

/** The default media are cells of the error map, so the app and the commands share their cached references. */
const DEFAULT_LISTS = {
  albedos: [0.1, 0.5, 0.8, 0.95, 0.99, 0.998],
  gs: [0, 0.4, 0.8],
  iors: [DEFAULT_IOR],
};

const ALBEDO: Quantity = { label: 'Reduced albedo', help: '', unit: '', limits: [1e-6, 1] };

const LISTS = [
  ['albedos', '<a,…>', 'Reduced albedos', ALBEDO],
  ['gs', '<g,…>', 'Values of the anisotropy g', QUANTITIES.g],
  ['iors', '<n,…>', 'Indices of refraction', QUANTITIES.ior],
] as const;

export const MEDIA_FLAGS = LISTS.map(([name, value, help, quantity]) =>
  flag(`--${name} ${value}`, `${help} (default: ${DEFAULT_LISTS[name].join(',')})`, (text) => [
    ...new Set(text.split(',').map((part) => parseQuantity(part, quantity))),
  ]),
);

export const PRECISION_FLAGS = [
  numberFlag('--noise <x>', {
    ...QUANTITIES.noise,
    help: `Traces each medium until its noise alone would give a profile error this low (default: ${DEFAULT_NOISE})`,
  }).conflicts('photons'),
  numberFlag('--photons <n>', {
    ...SETTINGS['reference.photons'],
    help: 'Traces this many photons in each medium, whatever its noise',
  }),
  choiceFlag(
    '--backend <name>',
    'Where the reference runs, by default the CPU',
    SETTINGS['reference.backend'].values,
  ),
];

export function listsMedia({ albedos, gs, iors }: MediaFlags): boolean {
  return (albedos ?? gs ?? iors) !== undefined;
}

export function mediaFrom({
  albedos = DEFAULT_LISTS.albedos,
  gs = DEFAULT_LISTS.gs,
  iors = DEFAULT_LISTS.iors,
}: MediaFlags): ReducedMedium[] {
  return mediaOf(albedos, gs, iors);
}

/** Traces the materials on all cores, or reads them from the cache. Warns of any that stayed too noisy. */
export async function referencesOf(
  materials: Material[],
  flags: PrecisionFlags,
  backends: Backends,
): Promise<{ references: ReferenceBins[]; warnings: string[] }> {
  const { seed, noise = DEFAULT_NOISE, photons, backend } = flags;
  const tracer = await backends.tracer(flags);
  const cache = new ReferenceCache(tracer, backend);
  const references = await withProgress((show) => {
    let done = 0;
    const report = (): void => show({ stage: 'Tracing the reference', fraction: done / materials.length });
    report();
    return mapConcurrently(materials, tracer.slots, async (material) => {
      const bins = await cache.load(material, { seed, noise, photons });
      done++;
      report();
      return bins;
    });
  });
  return { references, warnings: noiseWarnings(references, photons === undefined ? noise : undefined) };
}

function noiseWarnings(references: ReferenceBins[], wanted?: number): string[] {
  const media = (count: number): string => countOf(count, 'medium', 'media');
  const noises = references.map(({ noise }) => noise);
  const dark = noises.filter(Number.isNaN);
  const noisy = noises.filter((noise) => noise > (wanted ?? Infinity));
  const worst = formatNumber(100 * Math.max(...noisy), 2);
  return [
    ...(dark.length > 0 ? [`no photon came back from ${media(dark.length)}, where no error is defined`] : []),
    ...(noisy.length > 0
      ? [
          `the tracing of ${media(noisy.length)} was cut short at a noise of up to ${worst}%; --photons goes further`,
        ]
      : []),
  ];
}
