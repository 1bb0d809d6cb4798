/** Writes MERL .binary files from the format's description. It shares no code with the app. */
import { brdfText } from './models';

export const MERL_SCALES = [1 / 1500, 1.15 / 1500, 1.66 / 1500];
const [DIFFUSE, SPECULAR] = [
  [0.1, 0.2, 0.05],
  [2, 1.2, 0.6],
];

/**
 * A reciprocal, isotropic BRDF about +Z that depends on all three angles and differs in each channel. Its twist
 * changes sign in a mirror, so a table that is read with the wrong sign of φd disagrees with it.
 */
export function knownBrdf(L, V) {
  const sum = Math.sqrt((L[0] + V[0]) ** 2 + (L[1] + V[1]) ** 2 + (L[2] + V[2]) ** 2);
  const twist = (L[0] * V[1] - L[1] * V[0]) * (L[2] - V[2]);
  const [diffuse, specular] = [1 + twist + 0.5 * L[2] * V[2], ((L[2] + V[2]) / sum) ** 50 * (2 - sum / 2)];
  return DIFFUSE.map((color, c) => color * diffuse + SPECULAR[c] * specular);
}

/** The same BRDF as a .brdf file. */
export const KNOWN_BRDF_TEXT = brdfText(`vec3 H = normalize(L + V);
float diffuse = 1 + dot(N, cross(L, V)) * dot(N, L - V) + 0.5 * dot(N, L) * dot(N, V);
return vec3(${DIFFUSE.join()}) * diffuse + vec3(${SPECULAR.join()}) * pow(max(dot(N, H), 0), 50) * (2 - dot(L, H));`);

/** L and V for half and difference angles in radians, with the half vector in the XZ plane. */
export function merlDirections(thetaH, thetaD, phiD) {
  const [along, across, up] = [
    Math.sin(thetaD) * Math.cos(phiD),
    Math.sin(thetaD) * Math.sin(phiD),
    Math.cos(thetaD),
  ];
  const [cos, sin] = [Math.cos(thetaH), Math.sin(thetaH)];
  return [1, -1].map((sign) => [up * sin + sign * along * cos, sign * across, up * cos - sign * along * sin]);
}

/** L and V at a place in a table, which is counted in cells. */
export function cellDirections(size, h, d, p) {
  return merlDirections(
    ((h / size[0]) ** 2 * Math.PI) / 2,
    ((d / size[1]) * Math.PI) / 2,
    (p / size[2]) * Math.PI,
  );
}

/** A file whose cell (h, d, p) stores `storedAt(h, d, p)`, before the channels' scales. */
export function merlFile(size, storedAt) {
  const count = size[0] * size[1] * size[2];
  const planes = new Float64Array(3 * count);
  for (let h = 0, k = 0; h < size[0]; h++)
    for (let d = 0; d < size[1]; d++)
      for (let p = 0; p < size[2]; p++, k++)
        [planes[k], planes[count + k], planes[2 * count + k]] = storedAt(h, d, p);
  return Buffer.concat([Buffer.from(Int32Array.from(size).buffer), Buffer.from(planes.buffer)]);
}

/** A BRDF at the centre of each cell. As in the database, a cell below the horizon holds −1. */
export function tabulated(size, brdf = knownBrdf) {
  return merlFile(size, (h, d, p) => {
    const [L, V] = cellDirections(size, h + 0.5, d + 0.5, p + 0.5);
    return L[2] > 0 && V[2] > 0 ? brdf(L, V).map((value, c) => value / MERL_SCALES[c]) : [-1, -1, -1];
  });
}
