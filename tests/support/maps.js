import { IDENTITY_UV, packTexel } from '../../core/maps/map';

/** A tile whose texel at (u, v), with v running down, is `valueAt(u, v)`: a colour, or a number for a grey map. */
export function tileOf(role, side, valueAt, udim) {
  const texels = Uint32Array.from({ length: side * side }, (_, at) => {
    const value = valueAt(((at % side) + 0.5) / side, (Math.floor(at / side) + 0.5) / side);
    return packTexel(role, ...(Array.isArray(value) ? value : [value, value, value]));
  });
  return { udim, width: side, height: side, texels };
}

export const layerOf = (tiles, options) => ({
  tiles,
  wraps: ['repeat', 'repeat'],
  transform: IDENTITY_UV,
  factor: [1, 1, 1],
  ...options,
});

export const mapOf = (layers, options) => ({
  layers,
  usesVertexColors: false,
  digest: '',
  warnings: [],
  ...options,
});

/** A map of one image, for a job's `maps` or `objectMaps`. */
export const imageMap = (role, side, valueAt) => mapOf([layerOf([tileOf(role, side, valueAt)])]);

/** The geometry with a map projected along z, upright as a camera on +z sees it. */
export function withPlanarUvs(geometry) {
  const { positions, indices } = geometry.mesh;
  const values = Float32Array.from({ length: (2 * positions.length) / 3 }, (_, at) =>
    at % 2 === 0 ? 0.5 + positions[3 * (at >> 1)] : 0.5 - positions[3 * (at >> 1) + 1],
  );
  return { ...geometry, attributes: { uvs: { values, indices } } };
}
