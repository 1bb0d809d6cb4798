/** HDRP multiplies the base colour by a normalized blur, whose d is its scattering distance in mm. */
import { clamp } from '../numbers';
import { linearToSrgb, rgb, type Rgb, srgbToLinear } from '../optics/rgb';
import { FRACTION } from '../session/quantities';
import { burleyDistance, burleyEdge, SCREEN_BLUR } from './burley';
import {
  colorOf,
  type ExportTarget,
  formatValues,
  listFields,
  scalarOf,
  splitColorAndScale,
  type TypedValues,
  type Values,
} from './target';

const METRE = 1000;
const IOR_LIMITS: [number, number] = [1, 2];

const inPicker = (linear: Rgb): Rgb => rgb((c) => linearToSrgb(linear[c]));

const TYPED: TypedValues = {
  // prettier-ignore
  quantities: {
    'Base Color': { ...FRACTION, help: "The Lit material's colour, in sRGB from 0 to 1" },
    'Scattering Color': { ...FRACTION, help: "The Diffusion Profile's colour, in sRGB from 0 to 1" },
    Multiplier: { unit: '', limits: [0, 1e5], slider: [0.01, 100], logarithmic: true, help: 'Times the scattering colour, it is the distance in mm' },
    'World Scale': { unit: '', limits: [0.001, 1e6], slider: [0.001, 10], logarithmic: true, help: 'The length in m that the profile takes a scene unit to have' },
    'Index of Refraction': { unit: '', limits: IOR_LIMITS, help: "The Diffusion Profile's index" },
  },
  read(fields, { unit }) {
    const [base, color] = [fields['Base Color'], fields['Scattering Color']].map((value) =>
      colorOf(value).map(srgbToLinear),
    );
    const scale = (scalarOf(fields.Multiplier) * unit) / (METRE * scalarOf(fields['World Scale']));
    const edges = base.map((total, c) => burleyEdge(total, scale * color[c]));
    return Promise.resolve({ edges, ior: scalarOf(fields['Index of Refraction']) });
  },
};

export const UNITY: ExportTarget = {
  label: 'Unity HDRP',
  versions: ['HDRP 17'],
  extension: 'txt',
  unit: METRE,
  loses: SCREEN_BLUR,
  typed: TYPED,
  fit({ material, reference, colorMap }) {
    const [baseColor, distance] = [rgb((c) => reference[c].total), rgb((c) => burleyDistance(reference[c]))];
    const [color, multiplier] = splitColorAndScale(distance);
    const ior = clamp(material.ior, ...IOR_LIMITS);
    const profile = (unit: number): Values => ({
      'Scattering Color': inPicker(color),
      Multiplier: multiplier,
      'World Scale': unit / METRE,
      'Index of Refraction': ior,
    });
    const base = { 'Base Color': inPicker(baseColor) };
    const choices = colorMap && { 'Base Map': colorMap.file, 'Base Color': '1, 1, 1' };
    const edges = baseColor.map((total, c) => burleyEdge(total, distance[c]));
    return Promise.resolve({
      predictions: [
        { edges, limit: SCREEN_BLUR, choices, fields: (unit) => ({ ...base, ...profile(unit) }) },
      ],
      write: (unit) => ({
        values: {
          scatteringDistance: distance,
          scatteringColor: color,
          multiplier,
          worldScale: unit / METRE,
          ior,
          baseColor,
        },
        notes: [
          'The distance is the d of normalized diffusion in mm, whatever the scene unit.',
          "Colours are given as Unity's picker takes them: in sRGB, from 0 to 1.",
          ...(ior === material.ior ? [] : ['HDRP takes an index from 1 to 2 only.']),
        ],
        body: `Diffusion Profile
${listFields(profile(unit))}
    Texturing Mode: Post-Scatter
    scatteringDistance, for a script (linear, mm): ${formatValues(distance)}

Lit material, of type Subsurface Scattering
${listFields(choices ?? base)}`,
      }),
    });
  },
};
