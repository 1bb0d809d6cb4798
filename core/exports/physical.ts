/** The export targets that take absorption and scattering coefficients directly. */
import { rgb } from '../optics/rgb';
import { type ExportTarget, extinctionOf, formatValues, splitColorAndScale } from './target';

export const PBRT: ExportTarget = {
  label: 'pbrt-v4',
  extension: 'pbrt',
  unit: 1,
  comment: (line) => `# ${line}`,
  convert: ({ material: { sigmaA, sigmaS, g, ior }, unit }) => ({
    values: { sigma_a: sigmaA, sigma_s: sigmaS, g, eta: ior, scale: unit },
    notes: [
      'The coefficients are per mm, and scale turns them into scene units.',
      'pbrt renders them by beam diffusion, with RGB made into spectra. Use its volpath integrator.',
    ],
    body: `Material "subsurface"
    "rgb sigma_a" [ ${formatValues(sigmaA, ' ')} ]
    "rgb sigma_s" [ ${formatValues(sigmaS, ' ')} ]
    "float scale" [ ${formatValues(unit)} ]
    "float g" [ ${formatValues(g)} ]
    "float eta" [ ${formatValues(ior)} ]`,
  }),
};

export const MITSUBA: ExportTarget = {
  label: 'Mitsuba 3',
  extension: 'xml',
  unit: 1,
  comment: (line) => `<!-- ${line} -->`,
  convert({ material, unit }) {
    const extinction = extinctionOf(material);
    // Mitsuba refuses an RGB value above 1.
    const [sigmaT, largest] = splitColorAndScale(extinction);
    const [albedo, scale] = [rgb((c) => material.sigmaS[c] / extinction[c]), largest * unit];
    return {
      values: { sigma_t: sigmaT, scale, albedo, g: material.g, int_ior: material.ior },
      notes: [
        'Nothing is approximated in an RGB variant. Use the volpathmis integrator with no depth limit.',
        'In a closed shape, write <ref id="boundary"/> and <ref name="interior" id="medium"/>.',
      ],
      body: `<scene version="3.0.0">
    <bsdf type="dielectric" id="boundary">
        <float name="int_ior" value="${formatValues(material.ior)}"/>
        <float name="ext_ior" value="1"/>
    </bsdf>
    <medium type="homogeneous" id="medium">
        <rgb name="sigma_t" value="${formatValues(sigmaT)}"/>
        <float name="scale" value="${formatValues(scale)}"/>
        <rgb name="albedo" value="${formatValues(albedo)}"/>
        <phase type="hg">
            <float name="g" value="${formatValues(material.g)}"/>
        </phase>
    </medium>
</scene>`,
    };
  },
};
