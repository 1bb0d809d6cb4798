/** Fits the colour and the radius of Blender's Subsurface Scattering node, for each version of Cycles. */
import { clamp } from '../numbers';
import type { Boundary } from '../optics/half-space';
import { rgb } from '../optics/rgb';
import { blenderScript, type VersionFit } from './blender-script';
import { TYPED_BLENDER } from './blender-typed';
import { ANISOTROPY_LIMITS, CYCLES_VERSIONS, cyclesModel, type CyclesVersion, IOR_LIMITS } from './cycles';
import { MAX_BOUNCES } from './cycles-walk';
import type { ExportTarget, FitInput, Prediction } from './target';

/** The reflectances at which a colour map's curve has points. */
const CURVE_POINTS = [0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 1];

async function fitVersion(
  version: CyclesVersion,
  boundary: Boundary,
  { reference, colorMap, sampling }: FitInput,
): Promise<VersionFit & Prediction> {
  const model = await cyclesModel(version, boundary, sampling);
  const color = rgb((c) => model.colorFor(reference[c].total));
  const radius = rgb((c) => reference[c].width / model.edge(color[c], 1).width || 0);
  const brightest = model.total(1);
  return {
    version,
    color,
    radius,
    curve: colorMap && CURVE_POINTS.map((total) => [total, model.colorFor(total)]),
    edges: color.map((value, c) => model.edge(value, radius[c])),
    limit: `Cycles ends a walk after ${MAX_BOUNCES} bounces, and so reflects ${Math.round(100 * brightest)}% at most`,
    choices: {
      Method: version.method === 'RANDOM_WALK' ? 'Random Walk' : 'Random Walk (Fixed Radius)',
      ...(colorMap && { Color: `${colorMap.file}, through the script's curve` }),
    },
    fields: (unit) => ({
      Color: color,
      Radius: rgb((c) => radius[c] / unit),
      Scale: 1,
      Anisotropy: boundary.g,
      IOR: boundary.ior,
      ...(version.refractsIn && { Roughness: 1 }),
    }),
  };
}

export const BLENDER: ExportTarget = {
  label: 'Blender Cycles',
  versions: CYCLES_VERSIONS.map(({ label }) => label),
  extension: 'py',
  unit: 1000,
  loses: 'its light leaves diffusely and has no highlight, so grazing angles and thin parts will differ',
  typed: TYPED_BLENDER,
  async fit(input) {
    const { material, colorMap } = input;
    const boundary = { g: clamp(material.g, ...ANISOTROPY_LIMITS), ior: clamp(material.ior, ...IOR_LIMITS) };
    const fits = await Promise.all(CYCLES_VERSIONS.map((version) => fitVersion(version, boundary, input)));
    return {
      predictions: fits,
      write: (unit) => ({
        values: {
          color: fits[0].color,
          radius: rgb((c) => fits[0].radius[c] / unit),
          meanFreePath: rgb((c) => fits[fits.length - 1].radius[c] / unit),
          anisotropy: boundary.g,
          ior: material.ior,
        },
        notes: [
          "Run this in Blender's text editor. It makes a material, and gives it to the selected meshes.",
          'For a highlight, mix in a Glossy BSDF by a Fresnel node.',
          ...(boundary.g === material.g
            ? []
            : ['Not every version takes this g, so the fit is for the nearest from 0 to 0.9.']),
        ],
        body: blenderScript(fits, boundary, unit, colorMap),
      }),
    };
  },
};
