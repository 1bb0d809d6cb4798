/** The homogeneous media of Mitsuba 3 and 0.6, and the subsurface integrators of 0.6. */
import type { FileRef } from '../../../core/bridge';
import { InputError } from '../../../core/errors';
import { formatNumber } from '../../../core/numbers';
import { JENSEN_PRESETS, type Material } from '../../../core/optics/material';
import { grey, rgb, type Rgb } from '../../../core/optics/rgb';
import type { ReadFile } from '../../services/files';
import type { ContentOf } from '../content';
import { measuredMedium } from '../materials/measured';
import {
  type Coefficients,
  coefficientsOfAlbedo,
  formatTriple,
  requireNonNegative,
  scaledBy,
} from '../materials/media';
import { type FoundMedium, MaterialSource, statedUnitIn } from '../materials/source';
import type { XmlElement } from '../materials/xml';
import { decodeText } from '../text';
import { boundaryIorOf, meanCosineOf } from './boundary';
import { MitsubaProperties } from './properties';
import { keyOf, MitsubaScene } from './scene';

/** Mitsuba 0.6 multiplies its presets by this, though its manual says that they are per mm. */
const PRESET_FACTOR = 100;

const KNOWN =
  `sigma_t albedo scale sigma_a sigma_s material g has_spectral_extinction sample_emitters strategy channel
  sampling_density medium_sampling_weight monochromatic to_world int_ior ext_ior irr_samples irr_indirect
  sample_multiplier quality`
    .split(/\s+/)
    .map(keyOf);

export async function readMitsuba(
  bytes: Uint8Array,
  file: FileRef,
  readOther: ReadFile,
): Promise<ContentOf<'materials'>> {
  const [text, source] = [decodeText(bytes), new MaterialSource(file, readOther)];
  const scene = new MitsubaScene(source);
  await scene.parse(text);
  for (const plugin of scene.elements.filter(({ tag }) => tag === 'medium' || tag === 'subsurface')) {
    const name = plugin.attributes.id ?? plugin.parent?.attributes.id ?? plugin.tag;
    await source.add(name, plugin, (notes) =>
      (plugin.tag === 'medium' ? mediumOf : subsurfaceOf)(new MitsubaProperties(scene, notes), plugin, notes),
    );
  }
  return source.content('mitsuba', statedUnitIn(text));
}

async function mediumOf(
  values: MitsubaProperties,
  medium: XmlElement,
  notes: string[],
): Promise<FoundMedium> {
  const { scene } = values;
  const { type = '' } = medium.attributes;
  if (type !== 'homogeneous') throw new InputError(`its type is '${type}', not 'homogeneous'`);
  warnOfUnknown(scene, medium);
  const isLegacy =
    scene.isLegacy || ['sigma_a', 'sigma_s', 'material'].some((name) => scene.property(medium, name));
  // Mitsuba 0.6 reduces a medium's scattering by its `g` property, and then applies the phase function all the same.
  const { sigmaA, sigmaS } = isLegacy
    ? reduced(await legacyMediumOf(values, medium, notes), notes)
    : await coefficientsOf(values, medium, notes);
  const g = await meanCosineOf(values, medium, notes);
  return { medium: { sigmaA, sigmaS, g, ior: await boundaryIorOf(values, medium, notes) } };
}

async function subsurfaceOf(
  values: MitsubaProperties,
  plugin: XmlElement,
  notes: string[],
): Promise<FoundMedium> {
  const { type = '' } = plugin.attributes;
  if (type !== 'dipole' && type !== 'singlescatter')
    throw new InputError(`its type is '${type}', not 'dipole'`);
  if (type === 'dipole') warnOfUnknown(values.scene, plugin);
  const legacy = await legacyMediumOf(values, plugin, notes);
  const hasIor = ['int_ior', 'ext_ior'].some((name) => values.scene.property(plugin, name));
  const ior =
    type === 'singlescatter'
      ? await boundaryIorOf(values, plugin, notes)
      : hasIor
        ? await values.relativeIor(plugin)
        : legacy.ior;
  const hasOneG = new Set(legacy.g).size === 1;
  const { sigmaA, sigmaS } = hasOneG ? legacy : reduced(legacy, notes);
  return { medium: { sigmaA, sigmaS, g: hasOneG ? legacy.g[0] : 0, ior } };
}

/** A misspelt property would otherwise leave its default in silence. */
function warnOfUnknown(scene: MitsubaScene, plugin: XmlElement): void {
  for (const child of scene.childrenOf(plugin)) {
    const { name } = child.attributes;
    if (child.tag !== 'phase' && name && !KNOWN.includes(keyOf(name)))
      scene.source.warn(child, `the unknown property '${name}' is ignored`);
  }
}

async function coefficientsOf(
  values: MitsubaProperties,
  medium: XmlElement,
  notes: string[],
  defaults = { sigma_t: grey(1), albedo: grey(0.75) },
): Promise<Coefficients> {
  const [sigmaT, albedo] = [
    await given(values, medium, 'sigma_t', defaults.sigma_t, notes),
    await given(values, medium, 'albedo', defaults.albedo, notes),
  ];
  if (albedo.some((value) => value > 1))
    throw new InputError(`its albedo is ${formatTriple(albedo)}, but must be at most 1`);
  return scaledBy((await values.number(medium, 'scale')) ?? 1, coefficientsOfAlbedo(albedo, sigmaT));
}

async function given(
  values: MitsubaProperties,
  plugin: XmlElement,
  name: string,
  fallback: Rgb,
  notes: string[],
): Promise<Rgb> {
  const value = await values.triple(plugin, name);
  if (!value) notes.push(`It gives no ${name}, so Mitsuba's default of ${formatTriple(fallback)} is used.`);
  return requireNonNegative(value ?? fallback, name);
}

type LegacyMedium = Omit<Material, 'g'> & { g: Rgb };

/** Mitsuba 0.6 starts from a preset, which is Skin1 by default. */
async function legacyMediumOf(
  values: MitsubaProperties,
  plugin: XmlElement,
  notes: string[],
): Promise<LegacyMedium> {
  const has = (...names: string[]): boolean => names.some((name) => values.scene.property(plugin, name));
  const [hasSigmas, hasAlbedo] = [has('sigmaA', 'sigmaS'), has('sigmaT', 'albedo')];
  if ([hasSigmas, hasAlbedo, has('material')].filter(Boolean).length > 1)
    throw new InputError('it may have only one of: a material, sigmaA and sigmaS, or sigmaT and albedo');
  const preset = measuredMedium(values.scene.property(plugin, 'material')?.attributes.value ?? 'skin1');
  const { sigmaA, sigmaS } = scaledBy(PRESET_FACTOR, preset.material);
  const scale = (await values.number(plugin, 'scale')) ?? 1;
  const rest = { g: (await values.triple(plugin, 'g')) ?? grey(0), ior: preset.material.ior };
  if (rest.g.some((g) => Math.abs(g) >= 1)) throw new InputError('its g must be between -1 and 1');
  if (hasAlbedo) {
    const sigmaT = rgb((c) => sigmaA[c] + sigmaS[c]);
    const defaults = { sigma_t: sigmaT, albedo: rgb((c) => sigmaS[c] / sigmaT[c]) };
    return { ...(await coefficientsOf(values, plugin, notes, defaults)), ...rest };
  }
  if (hasSigmas) {
    const own = {
      sigmaA: await given(values, plugin, 'sigmaA', sigmaA, notes),
      sigmaS: await given(values, plugin, 'sigmaS', sigmaS, notes),
    };
    return { ...scaledBy(scale, own), ...rest };
  }
  notes.push(
    `It is ${preset.label} of ${preset.credit}. Mitsuba 0.6 multiplies its presets by ${PRESET_FACTOR}, so this one has its measured size in a scene unit of ${formatNumber(PRESET_FACTOR * scale)} mm.`,
  );
  if (!has('g') || JENSEN_PRESETS.includes(preset))
    return { ...scaledBy(scale, { sigmaA, sigmaS }), ...rest };
  notes.push("The preset's measured anisotropy is used in place of its g.");
  return { ...scaledBy(scale, { sigmaA, sigmaS }), ...rest, g: grey(0) };
}

function reduced({ sigmaA, sigmaS, g }: LegacyMedium, notes: string[]): Coefficients {
  if (g.some(Boolean)) notes.push('Its scattering is reduced by its g property, as in Mitsuba 0.6.');
  return { sigmaA, sigmaS: rgb((c) => sigmaS[c] * (1 - g[c])) };
}
