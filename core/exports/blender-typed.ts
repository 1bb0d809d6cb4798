/** What Cycles shows for the values of a Subsurface Scattering node or a Principled BSDF, by each of its methods. */
import { findRoot } from '../optics/roots';
import { FRACTION } from '../session/quantities';
import { burleyEdge } from './burley';
import { ANISOTROPY_LIMITS, CYCLES_VERSIONS, cyclesModel, IOR_LIMITS } from './cycles';
import { colorOf, scalarOf, type TypedValues } from './target';

const [RANDOM_WALK, SKIN, BURLEY] = [0, 1, 2];
/** Cycles' BURLEY_TRUNCATE. */
const BURLEY_CUTOFF = 16;
/** The skin method keeps the mapping of this version from then on. */
const LAST_SKIN_VERSION = 1;
/** Its bisection for α′ ends in the middle of one of this many cells, which is coarse for a bright colour. */
const ALBEDO_CELLS = 2048;

/**
 * The skin method takes the radius for a diffuse mean free path. This is the reduced mean free path over it, √(3(1 − α′)),
 * at the α′ whose dipole has this colour (Jensen et al. 2001).
 */
function skinRadiusScale(color: number, ior: number): number {
  const mirrored = -1.44 / ior ** 2 + 0.71 / ior + 0.668 + 0.0636 * ior;
  const extrapolation = (4 * (1 + mirrored)) / (3 * (1 - mirrored));
  const miss = (s: number): number =>
    ((1 - (s * s) / 3) * (1 + Math.exp(-extrapolation * s)) * Math.exp(-s)) / 2 - color;
  // From this colour on, Cycles takes α′ to be 0.999999.
  if (color >= 0.995) return Math.sqrt(3e-6);
  const coAlbedo = findRoot(miss, [0, 1 - color], [Math.sqrt(3), -color], 1e-8) ** 2 / 3;
  return Math.sqrt((3 * (Math.floor(coAlbedo * ALBEDO_CELLS) + 0.5)) / ALBEDO_CELLS);
}

export const TYPED_BLENDER: TypedValues = {
  methods: [
    'Random Walk (before 4.0: Fixed Radius)',
    'Random Walk (Skin) (before 4.0: Random Walk)',
    'Christensen-Burley',
  ],
  // prettier-ignore
  quantities: {
    Color: { ...FRACTION, help: 'Linear. In a Principled BSDF from 4.0 on, it is the Base Color.' },
    Radius: { unit: '', limits: [0, 1e6], slider: [1e-4, 10], logarithmic: true, help: 'In scene units, before Scale' },
    Scale: { unit: '', limits: [0, 1e6], slider: [1e-3, 10], logarithmic: true, help: 'Multiplies the radius' },
    Anisotropy: { unit: '', limits: ANISOTROPY_LIMITS, help: 'The mean cosine of the scattering angle' },
    IOR: { unit: '', limits: IOR_LIMITS, slider: [1.01, 2.5], help: 'The index of refraction' },
    Roughness: { ...FRACTION, help: 'Of the boundary through which the walk enters. For a Principled BSDF, type the square of its own.' },
  },
  isIdle: (field, { version, method }) =>
    field === 'Roughness' && (method !== RANDOM_WALK || !CYCLES_VERSIONS[version].refractsIn),
  async read(fields, { version, method, unit, sampling }) {
    const boundary = { g: scalarOf(fields.Anisotropy), ior: scalarOf(fields.IOR) };
    const colors = colorOf(fields.Color);
    const radii = colorOf(fields.Radius).map((radius) => radius * unit * scalarOf(fields.Scale));
    if (method === BURLEY)
      return {
        ...boundary,
        edges: colors.map((color, c) => burleyEdge(color, radii[c] / (4 * Math.PI), BURLEY_CUTOFF)),
      };
    if (method === SKIN) {
      const walk = CYCLES_VERSIONS[Math.min(version, LAST_SKIN_VERSION)];
      const model = await cyclesModel(walk, { ...boundary, share: 0.5 }, sampling);
      // This method does not divide the radius by 4π, as the model does.
      const edges = colors.map((color, c) =>
        model.edge(color, 4 * Math.PI * radii[c] * skinRadiusScale(color, boundary.ior)),
      );
      return { ...boundary, edges };
    }
    const alpha = scalarOf(fields.Roughness ?? 1);
    const model = await cyclesModel(CYCLES_VERSIONS[version], { ...boundary, alpha }, sampling);
    return { ...boundary, edges: colors.map((color, c) => model.edge(color, radii[c])) };
  },
};
