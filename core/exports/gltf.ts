/** glTF's KHR_materials_scatter describes the true medium, with its albedo as a colour by van de Hulst's fit. */
import { invertSweep, coAlbedoSweep } from '../maps/mapped-medium';
import { type Boundary, halfSpaceReflectance } from '../optics/half-space';
import { rgb } from '../optics/rgb';
import { vanDeHulstColor } from '../optics/van-de-hulst';
import { encodeTile, type ExportedMap, isUdimSet } from './color-map';
import { albedoOf, type ExportTarget, extinctionOf, ONE_MEDIUM, type Values } from './target';

/** Node and browsers both have it. */
declare function btoa(bytes: string): string;

/** In mm. Above 0 it makes the material a volume. Only rasterizers use its value. */
const THICKNESS = 10;
const SWEEP_STEPS = 48;

/** The map as a data URI, with each reflectance turned into the colour that gives it behind this boundary. */
function convertedMap({ tiles: [tile], factor }: ExportedMap, boundary: Boundary): string {
  const coAlbedos = coAlbedoSweep(SWEEP_STEPS);
  const reflectances = coAlbedos.map((coAlbedo) => halfSpaceReflectance(coAlbedo, boundary));
  const png = encodeTile(tile, factor, (reflectance) =>
    reflectance > 0 ? vanDeHulstColor(1 - invertSweep(coAlbedos, reflectances, reflectance).coAlbedo, 0) : 0,
  );
  // Each piece is a multiple of three bytes, so that no padding falls between them.
  const piece = 3 * 4096;
  const pieces = Array.from({ length: Math.ceil(png.length / piece) }, (_, k) =>
    btoa(String.fromCodePoint(...png.subarray(k * piece, (k + 1) * piece))),
  );
  return `data:image/png;base64,${pieces.join('')}`;
}

function documentOf(values: Values, unit: number, image: string | undefined, header: string[]): string {
  const { multiscatterColorFactor, scatterStrengthFactor, scatterAnisotropy } = values;
  const { thicknessFactor, attenuationColor, attenuationDistance, ior } = values;
  const extensions = {
    KHR_materials_ior: { ior },
    KHR_materials_transmission: { transmissionFactor: 1 },
    KHR_materials_volume: { thicknessFactor, attenuationColor, attenuationDistance },
    KHR_materials_scatter: {
      scatterStrengthFactor,
      ...(image ? { multiscatterColorTexture: { index: 0 } } : { multiscatterColorFactor }),
      scatterAnisotropy,
    },
  };
  const document = {
    asset: { version: '2.0', generator: 'BSSRDF Explorer', extras: { sceneUnit: unit, notes: header } },
    extensionsUsed: Object.keys(extensions),
    materials: [
      { name: 'Translucent', pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0 }, extensions },
    ],
    ...(image && { textures: [{ source: 0 }], images: [{ uri: image }] }),
  };
  return JSON.stringify(document, undefined, 2);
}

export const GLTF: ExportTarget = {
  label: 'glTF',
  versions: ['KHR_materials_scatter, a draft'],
  extension: 'gltf',
  unit: 1000,
  loses: 'only in a viewer that traces KHR_materials_scatter, which is a draft; others show tinted glass',
  refusesMap: (map) => (isUdimSet(map) ? 'glTF has no UDIM tiles' : undefined),
  embedsMap: true,
  async fit({ material, trace, colorMap }) {
    const medium = { ...material, ior: Math.max(material.ior, 1) };
    const [extinction, albedo] = [extinctionOf(medium), albedoOf(medium)];
    const largest = Math.max(...extinction);
    const image = colorMap && convertedMap(colorMap, medium);
    const fields = (unit: number): Values => ({
      multiscatterColorFactor: rgb((c) => vanDeHulstColor(albedo[c], medium.g)),
      scatterStrengthFactor: 1,
      scatterAnisotropy: medium.g,
      attenuationColor: rgb((c) => Math.exp(-extinction[c] / largest)),
      attenuationDistance: 1 / (largest * unit),
      thicknessFactor: THICKNESS / unit,
      ior: medium.ior,
    });
    const choices = colorMap && {
      multiscatterColorTexture: 'The image in the saved file',
      multiscatterColorFactor: '1, 1, 1',
    };
    const limit = material.ior < 1 ? 'glTF takes no index below 1' : ONE_MEDIUM;
    return {
      predictions: [{ edges: await trace(medium), limit, fields, choices }],
      write: (unit) => ({
        values: fields(unit),
        notes: [
          "The file holds the material alone. For a rasterizer, set thicknessFactor to the object's thickness.",
          'The scatter colour is brighter than the material will look, since it is defined for an index of 1.',
        ],
        body: (header) => documentOf(fields(unit), unit, image, header),
      }),
    };
  },
};
