/** The settings of the BRDF widget. */
import { z } from 'zod';
import { LIGHT, TONE } from './lighting';
import { ANGLE, QUANTITIES } from './quantities';
import { VECTOR } from './schemas';
import { choice, data, number, optional, toggle, type ValuesOf } from './setting';

// prettier-ignore
export const BRDF_VIEW = {
  plot: choice({ label: 'BRDF view', default: 'polar', options: { polar: 'Polar', view: 'θv', half: 'θh', difference: 'θd', albedo: 'Albedo', lobe: '3D lobe', slice: 'Image slice' }, help: 'How the enabled BRDFs are shown' }),
  /** The path of the BRDF whose parameters, lobe and image slice are shown. */
  selected: optional(z.string()),
  theta: number({ ...QUANTITIES.incidence, label: 'Incident θ', default: 45, help: 'The angle between the light and the normal' }),
  phi: number({ ...LIGHT.phi, label: 'Incident φ', default: 0, flag: undefined, when: undefined, help: 'The angle from the tangent; it matters to an anisotropic BRDF' }),
  heldAngle: number({ ...QUANTITIES.incidence, label: 'Held angle', default: 0, help: 'θd in the plot over θh, and θh in the plot over θd' }),
  timesCosine: toggle({ label: 'Multiply by N · L', default: false, help: 'Shows reflected radiance in place of the BRDF' }),
  logarithmic: toggle({ label: 'Logarithmic', default: true, help: 'Shows a highlight and its surroundings together' }),
  phiD: number({ ...ANGLE, label: 'φd', default: 90, limits: [0, 360], slider: [0, 180], help: 'The angle of the light around the half vector. Only at 90° is the whole slice above the horizon' }),
  sqrtThetaH: toggle({ label: 'Square-root θh axis', default: false, help: 'Widens the highlight, as the table of a MERL file does' }),
  chroma: toggle({ label: 'Chroma only', default: false, help: 'Divides each colour by its largest channel' }),
  exposure: number({ ...TONE.exposure, default: 0, slider: [-6, 6], flag: undefined, help: 'At 0, a value of 1/sr is white. Each stop doubles the brightness' }),
  gamma: number({ ...TONE.gamma, slider: [1, 5], flag: undefined, when: undefined, help: "The image slice's gamma; 1 shows linear values" }),
  /** The camera position of the 3D lobe. */
  eye: data(VECTOR.refine((eye) => eye.some(Boolean), 'the camera is at its own target'), [0.9, 1.5, 3.6]),
};
export type BrdfView = ValuesOf<typeof BRDF_VIEW>;
