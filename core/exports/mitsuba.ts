/** Mitsuba traces a homogeneous medium behind a dielectric, so it takes the true coefficients. */
import {
  albedoOf,
  type ExportTarget,
  extinctionOf,
  formatValues,
  ONE_MEDIUM,
  splitColorAndScale,
  type Values,
} from './target';

/** An albedo near 1 needs this many digits to keep the absorption. */
const ALBEDO_DIGITS = 10;

export const MITSUBA: ExportTarget = {
  label: 'Mitsuba 3',
  versions: ['3.9'],
  extension: 'xml',
  unit: 1,
  comment: (line) => `<!-- ${line} -->`,
  loses: 'only in an RGB variant, since a spectral one makes up a spectrum for each colour',
  refusesMap: () => "Mitsuba's media take no surface texture",
  async fit({ material, trace }) {
    const { g, ior } = material;
    // Mitsuba refuses an RGB value above 1.
    const [sigmaT, largest] = splitColorAndScale(extinctionOf(material));
    const albedo = albedoOf(material);
    const fields = (unit: number): Values => ({
      sigma_t: sigmaT,
      scale: largest * unit,
      albedo,
      g,
      int_ior: ior,
    });
    return {
      predictions: [{ edges: await trace(material), limit: ONE_MEDIUM, fields }],
      write: (unit) => ({
        values: fields(unit),
        notes: [
          'Use the volpathmis integrator with no depth limit.',
          'In a closed shape, write <ref id="boundary"/> and <ref name="interior" id="medium"/>.',
        ],
        body: `<scene version="3.0.0">
    <bsdf type="dielectric" id="boundary">
        <float name="int_ior" value="${formatValues(ior)}"/>
        <float name="ext_ior" value="1"/>
    </bsdf>
    <medium type="homogeneous" id="medium">
        <rgb name="sigma_t" value="${formatValues(sigmaT)}"/>
        <float name="scale" value="${formatValues(largest * unit)}"/>
        <rgb name="albedo" value="${formatValues(albedo, ', ', ALBEDO_DIGITS)}"/>
        <phase type="hg">
            <float name="g" value="${formatValues(g)}"/>
        </phase>
    </medium>
</scene>`,
      }),
    };
  },
};
