/**
 * Unreal's Burley profile. The fields and their units are from Epic's API reference. The formula for d is from
 * public ports of the engine's shaders, since its own source is not public, so it is unconfirmed.
 */
import { clamp } from '../numbers';
import { rgb } from '../optics/rgb';
import { FRACTION } from '../session/quantities';
import { burleyDistance, burleyEdge, SCREEN_BLUR } from './burley';
import { colorOf, type ExportTarget, listFields, scalarOf, type TypedValues, type Values } from './target';

/** The editor's range for Mean Free Path Distance. */
const DISTANCE_LIMITS: [number, number] = [0.1, 50];

/** The mean free path over d: Christensen and Burley's s for a searchlight, times the engine's own 0.6. */
function shapeOf(albedo: number): number {
  return 0.6 * (1.85 - albedo + 7 * Math.abs(albedo - 0.8) ** 3);
}

const TYPED: TypedValues = {
  // prettier-ignore
  quantities: {
    'Surface Albedo': { ...FRACTION, help: "Linear. It is taken to be the material's Base Color too." },
    'Mean Free Path Color': { ...FRACTION, help: 'Linear' },
    'Mean Free Path Distance': { unit: '', limits: DISTANCE_LIMITS, logarithmic: true, help: 'In scene units, before World Unit Scale' },
    'World Unit Scale': { unit: '', limits: [1e-3, 1e9], slider: [0.1, 50], logarithmic: true, help: 'Multiplies the distance. A new profile has 0.1.' },
  },
  read(fields, { unit }) {
    const color = colorOf(fields['Mean Free Path Color']);
    const scale = unit * scalarOf(fields['Mean Free Path Distance']) * scalarOf(fields['World Unit Scale']);
    const edges = colorOf(fields['Surface Albedo']).map((albedo, c) =>
      burleyEdge(albedo, (scale * color[c]) / shapeOf(albedo)),
    );
    return Promise.resolve({ edges });
  },
};

export const UNREAL: ExportTarget = {
  label: 'Unreal Engine (unconfirmed)',
  versions: ['5'],
  extension: 'txt',
  unit: 10,
  loses: SCREEN_BLUR,
  typed: TYPED,
  fit({ reference, colorMap }) {
    const [albedo, d] = [rgb((c) => reference[c].total), rgb((c) => burleyDistance(reference[c]))];
    const valuesIn = (unit: number): Values => {
      const paths = rgb((c) => (d[c] * shapeOf(albedo[c])) / unit);
      const distance = clamp(Math.max(...paths), ...DISTANCE_LIMITS);
      const worldUnitScale = Math.max(Math.max(...paths) / distance, 1);
      const color = rgb((c) => paths[c] / (distance * worldUnitScale));
      return {
        surfaceAlbedo: albedo,
        meanFreePathColor: color,
        meanFreePathDistance: distance,
        worldUnitScale,
      };
    };
    const choices = colorMap && { 'Base Color': colorMap.file };
    const fields = (unit: number): Values => {
      const values = valuesIn(unit);
      return {
        'Surface Albedo': values.surfaceAlbedo,
        'Mean Free Path Color': values.meanFreePathColor,
        'Mean Free Path Distance': values.meanFreePathDistance,
        'World Unit Scale': values.worldUnitScale,
      };
    };
    return Promise.resolve({
      predictions: [
        { edges: albedo.map((total, c) => burleyEdge(total, d[c])), limit: SCREEN_BLUR, fields, choices },
      ],
      write: (unit) => ({
        values: valuesIn(unit),
        notes: [
          "The mapping is unconfirmed: Unreal's source is not public, so it follows Epic's API reference and public ports.",
          "Colours are linear. Set World Unit Scale as given, in place of the profile's default of 0.1.",
        ],
        body: `Subsurface Profile
    Enable Burley: on
${listFields(fields(unit))}

Material, with the shading model Subsurface Profile
${listFields(choices ?? { 'Base Color': albedo })}
    Opacity: 1`,
      }),
    });
  },
};
