import { indexMatchedReflectance } from '../optics/material';
import { rgb } from '../optics/rgb';
import { type ExportTarget, extinctionOf, formatValues, splitColorAndScale } from './target';

export const OPENPBR: ExportTarget = {
  label: 'OpenPBR (MaterialX)',
  extension: 'mtlx',
  unit: 1,
  comment: (line) => `<!-- ${line} -->`,
  convert({ material, unit }) {
    const extinction = extinctionOf(material);
    const [radiusScale, radius] = splitColorAndScale(rgb((c) => 1 / (extinction[c] * unit)));
    const values = {
      subsurface_weight: 1,
      subsurface_color: indexMatchedReflectance(material),
      subsurface_radius: radius,
      subsurface_radius_scale: radiusScale,
      subsurface_scatter_anisotropy: material.g,
      specular_ior: material.ior,
      specular_roughness: 0,
    };
    const inputs = Object.entries(values).map(
      ([name, value]) =>
        `        <input name="${name}" type="${Array.isArray(value) ? 'color3' : 'float'}" value="${formatValues(value)}"/>`,
    );
    return {
      values,
      notes: [
        'The radius times its scale is the mean free path, in scene units.',
        "The colour follows the specification's fit, which assumes an index of 1. A renderer with another fit will differ.",
        'The colours are linear Rec. 709, not the default ACEScg. It needs MaterialX 1.39.',
      ],
      body: `<materialx version="1.39" colorspace="lin_rec709">
    <open_pbr_surface name="translucent_surface" type="surfaceshader">
${inputs.join('\n')}
    </open_pbr_surface>
    <surfacematerial name="translucent" type="material">
        <input name="surfaceshader" type="surfaceshader" nodename="translucent_surface"/>
    </surfacematerial>
</materialx>`,
    };
  },
};
