/** pbrt's subsurface material takes the true coefficients, and draws them by beam diffusion. */
import type { Boundary } from '../optics/half-space';
import { pbrtAlbedo, pbrtRings } from '../optics/pbrt-bssrdf';
import { CHANNELS, rgb } from '../optics/rgb';
import { edgeOfRings, type ShadowEdge } from '../optics/shadow-edge';
import { type ExportedMap, isUdimSet } from './color-map';
import {
  albedoOf,
  type ExportTarget,
  extinctionOf,
  type Fit,
  type FitInput,
  formatValues,
  type Values,
} from './target';

const BEAM_DIFFUSION = 'it draws the medium by beam diffusion, not by a random walk';
const SPECTRA =
  'pbrt makes spectra of the RGB values, which shifts saturated colours. Use its volpath integrator.';

function pbrtEdge(albedo: number, meanFreePath: number, boundary: Boundary): ShadowEdge {
  const edge = edgeOfRings(pbrtRings(albedo, boundary));
  return { ...edge, width: edge.width * meanFreePath };
}

function parameters(values: Values): string {
  return Object.entries(values)
    .map(
      ([name, value]) =>
        `    "${Array.isArray(value) ? 'rgb' : 'float'} ${name}" [ ${formatValues(value, ' ')} ]`,
    )
    .join('\n');
}

function byCoefficients({ material }: FitInput): Fit {
  const { sigmaA, sigmaS, g, ior } = material;
  const [albedo, extinction] = [albedoOf(material), extinctionOf(material)];
  const fields = (unit: number): Values => ({ sigma_a: sigmaA, sigma_s: sigmaS, scale: unit, g, eta: ior });
  const edges = CHANNELS.map((c) => pbrtEdge(albedo[c], 1 / extinction[c], material));
  return {
    predictions: [{ edges, limit: BEAM_DIFFUSION, fields }],
    write: (unit) => ({
      values: fields(unit),
      notes: [
        'The coefficients are per mm, and scale turns them into scene units.',
        SPECTRA,
        'For a random walk, give the same values to a homogeneous medium inside a dielectric.',
      ],
      body: `Material "subsurface"\n${parameters(fields(unit))}`,
    }),
  };
}

/** pbrt finds the albedo that has each texel's reflectance, so only the mean free path is left to fit. */
function byReflectance({ material, reference }: FitInput, { file }: ExportedMap): Fit {
  const albedo = rgb((c) => pbrtAlbedo(reference[c].total, material));
  const mfp = rgb((c) => reference[c].width / pbrtEdge(albedo[c], 1, material).width);
  const fields = (unit: number): Values => ({ mfp, scale: 1 / unit, g: material.g, eta: material.ior });
  const edges = CHANNELS.map((c) => pbrtEdge(albedo[c], mfp[c], material));
  return {
    predictions: [{ edges, limit: BEAM_DIFFUSION, fields, choices: { reflectance: file } }],
    write: (unit) => ({
      values: fields(unit),
      notes: ['The mean free path is in mm, and scale turns it into scene units.', SPECTRA],
      body: `Texture "color_map" "spectrum" "imagemap"
    "string filename" [ ${JSON.stringify(file)} ]
    "string encoding" [ "sRGB" ]
Material "subsurface"
    "texture reflectance" [ "color_map" ]
${parameters(fields(unit))}`,
    }),
  };
}

export const PBRT: ExportTarget = {
  label: 'pbrt-v4',
  versions: ['4'],
  extension: 'pbrt',
  unit: 1,
  loses: `${BEAM_DIFFUSION}, so thin parts will differ`,
  refusesMap(map) {
    if (isUdimSet(map)) return 'pbrt has no UDIM tiles';
    return /\.webp$/i.test(map.file) ? 'pbrt reads no WebP' : undefined;
  },
  fit: (input) =>
    Promise.resolve(input.colorMap ? byReflectance(input, input.colorMap) : byCoefficients(input)),
};
