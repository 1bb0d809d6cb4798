/** Fits the colour and the radius of Blender's Subsurface Scattering node, for each version of Cycles. */
import { clamp } from '../numbers';
import type { Boundary } from '../optics/half-space';
import { rgb } from '../optics/rgb';
import { FRACTION } from '../session/quantities';
import { blenderScript, type VersionFit } from './blender-script';
import { ANISOTROPY_LIMITS, CYCLES_VERSIONS, cyclesModel, type CyclesVersion, IOR_LIMITS } from './cycles';
import { MAX_BOUNCES } from './cycles-walk';
import {
  colorOf,
  type ExportTarget,
  type FitInput,
  type Prediction,
  scalarOf,
  type TypedValues,
} from './target';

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
    fields: (unit) => ({
      Color: color,
      Radius: rgb((c) => radius[c] / unit),
      Scale: 1,
      Anisotropy: boundary.g,
      IOR: boundary.ior,
    }),
  };
}

const TYPED: TypedValues = {
  // prettier-ignore
  quantities: {
    Color: { ...FRACTION, help: 'Linear. The method is Random Walk, or before 4.0 Random Walk (Fixed Radius).' },
    Radius: { unit: '', limits: [0, 1e6], slider: [1e-4, 10], logarithmic: true, help: 'In scene units, before Scale' },
    Scale: { unit: '', limits: [0, 1e6], slider: [1e-3, 10], logarithmic: true, help: 'Multiplies the radius' },
    Anisotropy: { unit: '', limits: ANISOTROPY_LIMITS, help: 'The mean cosine of the scattering angle' },
    IOR: { unit: '', limits: IOR_LIMITS, slider: [1.01, 2.5], help: 'The index through which the walk enters, from 4.0 on' },
  },
  async read(fields, { version, unit, sampling }) {
    const boundary = { g: scalarOf(fields.Anisotropy), ior: scalarOf(fields.IOR) };
    const model = await cyclesModel(CYCLES_VERSIONS[version], boundary, sampling);
    const [radius, scale] = [colorOf(fields.Radius), unit * scalarOf(fields.Scale)];
    return {
      ...boundary,
      edges: colorOf(fields.Color).map((color, c) => model.edge(color, scale * radius[c])),
    };
  },
};

export const BLENDER: ExportTarget = {
  label: 'Blender Cycles',
  versions: CYCLES_VERSIONS.map(({ label }) => label),
  extension: 'py',
  unit: 1000,
  loses: 'its light leaves diffusely and has no highlight, so grazing angles and thin parts will differ',
  typed: TYPED,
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
