/** The media of MaterialX's shaders. The defaults are those of MaterialX 1.39's libraries. */
import { InputError } from '../../../core/errors';
import { formatNumber } from '../../../core/numbers';
import { grey, rgb, type Rgb } from '../../../core/optics/rgb';
import { vanDeHulstAlbedo } from '../../../core/optics/van-de-hulst';
import {
  checkedBoundary,
  coefficientsOfAlbedo,
  extinctionOfPaths,
  mediumOfReflectance,
  requireNonNegative,
  ROUGHNESS_NOTE,
} from '../materials/media';
import type { FoundMedium } from '../materials/source';
import type { ShaderInputs } from './inputs';

/** An input's name and its default. */
type Input<T = number> = [name: string, fallback: T];

/** Where an uber-shader has each of the inputs that they all share. */
export interface Surface {
  weight: string;
  color: Input<Rgb>;
  /** The mean free path is their product. */
  lengths: Input<Rgb>[];
  anisotropy: string;
  ior: string;
  roughness: Input;
  transmission: string;
  metalness: string;
  coats: string[];
  thinWalled: string;
  colorSpace?: string;
  /** Whether its specification defines the colour as the reflectance through a refracting boundary. */
  refracts?: boolean;
}

export const SURFACES = new Map<string, Surface>(
  Object.entries({
    open_pbr_surface: {
      weight: 'subsurface_weight',
      color: ['subsurface_color', grey(0.8)],
      lengths: [
        ['subsurface_radius', grey(1)],
        ['subsurface_radius_scale', [1, 0.5, 0.25]],
      ],
      anisotropy: 'subsurface_scatter_anisotropy',
      ior: 'specular_ior',
      roughness: ['specular_roughness', 0.3],
      transmission: 'transmission_weight',
      metalness: 'base_metalness',
      coats: ['coat_weight', 'fuzz_weight'],
      thinWalled: 'geometry_thin_walled',
      colorSpace: 'acescg',
      refracts: true,
    },
    standard_surface: {
      weight: 'subsurface',
      color: ['subsurface_color', grey(1)],
      lengths: [
        ['subsurface_radius', grey(1)],
        ['subsurface_scale', grey(1)],
      ],
      anisotropy: 'subsurface_anisotropy',
      ior: 'specular_IOR',
      roughness: ['specular_roughness', 0.2],
      transmission: 'transmission',
      metalness: 'metalness',
      coats: ['coat', 'sheen'],
      thinWalled: 'thin_walled',
    },
    disney_principled: {
      weight: 'subsurface',
      color: ['baseColor', grey(0.16)],
      lengths: [['subsurfaceDistance', grey(1)]],
      anisotropy: '',
      ior: 'ior',
      roughness: ['roughness', 0.5],
      transmission: 'specTrans',
      metalness: 'metallic',
      coats: ['clearcoat', 'sheen'],
      thinWalled: '',
    },
  } satisfies Record<string, Surface>),
);

const TRANSMISSION_INPUT = /^transmission_(color|depth|scatter(_anisotropy)?|dispersion\w*|extra_roughness)$/;

/** Whether an input is named like one of the medium's but is none, so that it would leave a default in silence. */
export function isMisspelt(
  name: string,
  { weight, color, lengths, anisotropy, transmission }: Surface,
): boolean {
  const known = [weight, color[0], ...lengths.map(([each]) => each), anisotropy, transmission];
  return /^(subsurface|transmission)/i.test(name) && !known.includes(name) && !TRANSMISSION_INPUT.test(name);
}

/** Keeps the extinction of a black channel finite. */
const MIN_TRANSMITTANCE = 1e-6;

export async function subsurfaceOf(inputs: ShaderInputs, surface: Surface): Promise<FoundMedium | undefined> {
  const weight = await inputs.weight(surface.weight, 0);
  if (weight === 0) return undefined;
  const transmission = await inputs.weight(surface.transmission, 0, 0);
  if (transmission === 1) throw new InputError(`its ${surface.transmission} of 1 hides its subsurface`);
  const ior = await surfaceIorOf(inputs, surface, weight * (1 - transmission));
  const color = await inputs.color(...surface.color, true);
  let paths = grey(1);
  for (const length of surface.lengths) {
    const factor = requireNonNegative(await inputs.length(...length), length[0]);
    paths = paths.map((path, c) => path * factor[c]) as Rgb;
  }
  const g = await inputs.number(surface.anisotropy, 0);
  if (!surface.refracts)
    inputs.notes.push(
      'Its colour and radius are read as OpenPBR defines them. A renderer whose boundary reflects no light back inside shows a narrower glow.',
    );
  const medium = mediumOfReflectance(color.mean, paths, { g, ior }, inputs.notes);
  return { medium, colorMap: color.map, isPerMm: inputs.hasUnit };
}

/** The scattering medium behind the transmission lobe, by OpenPBR's "Translucent base". */
export async function transmissionOf(
  inputs: ShaderInputs,
  surface: Surface,
): Promise<FoundMedium | undefined> {
  const weight = await inputs.weight(surface.transmission, 0);
  if (weight === 0) return undefined;
  const { mean: scatter } = await inputs.color('transmission_scatter', grey(0));
  if (!scatter.some(Boolean)) return undefined;
  const [depth] = requireNonNegative(
    await inputs.length('transmission_depth', grey(0)),
    'transmission_depth',
  );
  if (depth === 0) throw new InputError('its transmission_depth is 0, so it has no medium');
  const ior = await surfaceIorOf(inputs, surface, weight);
  const { mean: color } = await inputs.color('transmission_color', grey(1));
  const absorption = rgb((c) => -Math.log(Math.max(color[c], MIN_TRANSMITTANCE)) - scatter[c]);
  const shift = Math.min(...absorption, 0);
  inputs.notes.push('It is the medium of its transmission inputs, as OpenPBR defines them.');
  const medium = {
    sigmaA: rgb((c) => (absorption[c] - shift) / depth),
    sigmaS: rgb((c) => scatter[c] / depth),
    g: await inputs.number('transmission_scatter_anisotropy', 0),
    ior,
  };
  return { medium, isPerMm: inputs.hasUnit };
}

/** The index of the surface. The notes get what else lies on it or is mixed with it. */
async function surfaceIorOf(inputs: ShaderInputs, surface: Surface, weight: number): Promise<number> {
  const { notes } = inputs;
  if (await inputs.number(surface.thinWalled, 0))
    throw new InputError('it is thin-walled, so it has no medium');
  // The textures of what is left out anyway are not worth reading.
  const metalness = inputs.constant(surface.metalness, 0);
  if (metalness === undefined) notes.push('Its metal is left out.');
  const share = weight * (1 - (metalness ?? 0));
  if (share <= 0) throw new InputError(`its ${surface.metalness} of 1 hides its medium`);
  if (share < 0.995)
    notes.push(`The medium is ${formatNumber(100 * share, 2)}% of its base, and the rest is left out.`);
  for (const coat of surface.coats)
    if (inputs.constant(coat, 0) !== 0) notes.push(`Its ${coat.replace('_weight', '')} is left out.`);
  if (inputs.constant(...surface.roughness) !== 0) notes.push(ROUGHNESS_NOTE);
  return inputs.number(surface.ior, 1.5);
}

/** The specification puts van de Hulst's medium behind a Lambertian boundary, which reflects nothing back inside. */
export async function subsurfaceBsdfOf(inputs: ShaderInputs): Promise<FoundMedium | undefined> {
  if ((await inputs.weight('weight', 1)) === 0) return undefined;
  const { notes } = inputs;
  const color = await inputs.color('color', grey(0.18), true);
  const { g, ior } = checkedBoundary({ g: await inputs.number('anisotropy', 0), ior: 1 }, notes);
  const sigmaT = extinctionOfPaths(await inputs.length('radius', grey(1)), notes);
  notes.push(
    'Its boundary is diffuse, so its index is 1. The nodes that it is mixed or layered with are left out.',
  );
  const albedo = rgb((c) => vanDeHulstAlbedo(color.mean[c], g));
  return {
    medium: { ...coefficientsOfAlbedo(albedo, sigmaT), g, ior },
    colorMap: color.map,
    isPerMm: inputs.hasUnit,
  };
}

/** `boundary` is the dielectric that is layered over the volume, if there is one. */
export async function volumeOf(
  inputs: ShaderInputs,
  boundary?: ShaderInputs,
): Promise<FoundMedium | undefined> {
  const sigmaS = await inputs.triple('scattering', grey(0));
  if (!sigmaS.some(Boolean)) return undefined;
  if (!boundary) inputs.notes.push('No dielectric_bsdf is layered over it, so its index is 1.');
  const sigmaA = await inputs.triple('absorption', grey(0));
  const [g, ior] = [await inputs.number('anisotropy', 0), (await boundary?.number('ior', 1.5)) ?? 1];
  return { medium: { sigmaA, sigmaS, g, ior } };
}
