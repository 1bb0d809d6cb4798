/** OpenPBR defines its colour as the total reflectance through the real boundary, and its radius as 1/σt. */
import { rgb } from '../optics/rgb';
import { type ExportedMap, isLinearImage } from './color-map';
import {
  type ExportTarget,
  extinctionOf,
  formatValues,
  ONE_MEDIUM,
  splitColorAndScale,
  type Values,
} from './target';

function imageNode(map: ExportedMap): string {
  const file = map.file
    .replaceAll('&', '&amp;')
    .replaceAll('"', '&quot;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
  return `
    <image name="color_map" type="color3">
        <input name="file" type="filename" value="${file}" colorspace="${isLinearImage(map) ? 'lin_rec709' : 'srgb_texture'}"/>
    </image>`;
}

function documentOf(values: Values, colorMap: ExportedMap | undefined): string {
  const inputs = Object.entries(values).map(([name, value]) => {
    const source =
      colorMap && name === 'subsurface_color' ? 'nodename="color_map"' : `value="${formatValues(value)}"`;
    return `        <input name="${name}" type="${Array.isArray(value) ? 'color3' : 'float'}" ${source}/>`;
  });
  return `<materialx version="1.39" colorspace="lin_rec709">${colorMap ? imageNode(colorMap) : ''}
    <open_pbr_surface name="translucent_surface" type="surfaceshader">
${inputs.join('\n')}
    </open_pbr_surface>
    <surfacematerial name="translucent" type="material">
        <input name="surfaceshader" type="surfaceshader" nodename="translucent_surface"/>
    </surfacematerial>
</materialx>`;
}

export const OPENPBR: ExportTarget = {
  label: 'OpenPBR (MaterialX)',
  versions: ['1.1.1'],
  extension: 'mtlx',
  unit: 1,
  comment: (line) => `<!-- ${line} -->`,
  loses:
    'only in a renderer that reflects light inside the boundary; in one that does not, the glow is narrower',
  async fit({ material, reference, trace, colorMap }) {
    const extinction = extinctionOf(material);
    const [radiusScale, radius] = splitColorAndScale(rgb((c) => 1 / extinction[c]));
    const fields = (unit: number): Values => ({
      subsurface_weight: 1,
      subsurface_color: rgb((c) => reference[c].total),
      subsurface_radius: radius / unit,
      subsurface_radius_scale: radiusScale,
      subsurface_scatter_anisotropy: material.g,
      specular_ior: material.ior,
      specular_roughness: 0,
    });
    return {
      predictions: [
        {
          edges: await trace(material),
          limit: ONE_MEDIUM,
          fields,
          choices: colorMap && { subsurface_color: colorMap.file },
        },
      ],
      write: (unit) => ({
        values: fields(unit),
        notes: [
          'The colour is the total reflectance. The radius times its scale is the mean free path, in scene units.',
          'The colours are linear Rec. 709, not the default ACEScg. It needs MaterialX 1.39.',
        ],
        body: documentOf(fields(unit), colorMap),
      }),
    };
  },
};
