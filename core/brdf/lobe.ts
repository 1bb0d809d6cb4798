/** Directions for plotting and integrating a BRDF. The normal is +Z and the tangent +X; angles are in radians. */
import { dot, subtract, times, type Vec3 } from '../geometry/vector';
import { rgb, type Rgb } from '../optics/rgb';

/** Evaluates the BRDF for each pair of directions, to the light and to the viewer. Returns RGBA. */
export type BrdfFunction = (pairs: Vec3[][]) => Promise<Float32Array>;

/** Half angles are spaced linearly up to this angle and logarithmically beyond, to resolve lobes of any width. */
const LINEAR_ANGLE = 0.002;
const GROWTH = Math.log(1 + Math.PI / 2 / LINEAR_ANGLE);

export function sphericalDirection(theta: number, phi: number): Vec3 {
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}

export function reflectAbout(toLight: Vec3, half: Vec3): Vec3 {
  return subtract(times(half, 2 * dot(toLight, half)), toLight);
}

/** The directions to the light and to the viewer for Rusinkiewicz's (1998) half and difference angles. */
export function halfDifferenceDirections(thetaH: number, phiH: number, thetaD: number, phiD: number): Vec3[] {
  const [x, y, z] = sphericalDirection(thetaD, phiD);
  const [cosTheta, sinTheta, cosPhi, sinPhi] = [
    Math.cos(thetaH),
    Math.sin(thetaH),
    Math.cos(phiH),
    Math.sin(phiH),
  ];
  // The difference vector is tilted by θh about Y, and then turned by φh about Z.
  const outwards = x * cosTheta + z * sinTheta;
  const toLight: Vec3 = [
    outwards * cosPhi - y * sinPhi,
    outwards * sinPhi + y * cosPhi,
    z * cosTheta - x * sinTheta,
  ];
  return [toLight, reflectAbout(toLight, [sinTheta * cosPhi, sinTheta * sinPhi, cosTheta])];
}

/** Warps [0, 1] to an angle in [0, π/2], with the samples concentrated near 0. */
export function warpHalfAngle(fraction: number): number {
  return LINEAR_ANGLE * Math.expm1(GROWTH * fraction);
}

/** The directional albedo for each direction of incidence, by quadrature over half vectors. */
export async function directionalAlbedos(evaluate: BrdfFunction, lights: Vec3[]): Promise<Rgb[]> {
  const [thetaSteps, phiSteps] = [96, 32];
  const cells = lights.flatMap((toLight, light) =>
    Array.from({ length: phiSteps }, (_, phiIndex) => {
      const phi = (2 * Math.PI * (phiIndex + 0.5)) / phiSteps;
      // Beyond this half angle, as a fraction of 90°, the reflected direction is below the horizon.
      const horizonFraction =
        (Math.atan2(dot(toLight, sphericalDirection(Math.PI / 2, phi)), toLight[2]) + Math.PI / 2) / Math.PI;
      return Array.from({ length: thetaSteps }, (__, thetaIndex) => {
        const [inner, theta, outer] = [0, 0.5, 1].map(
          (part) => horizonFraction * warpHalfAngle((thetaIndex + part) / thetaSteps),
        );
        const half = sphericalDirection(theta, phi);
        const toViewer = reflectAbout(toLight, half);
        const solidAngle =
          ((2 * Math.PI) / phiSteps) * (Math.cos(inner) - Math.cos(outer)) * 4 * dot(toLight, half);
        return { light, pair: [toLight, toViewer], weight: solidAngle * toViewer[2] };
      });
    }).flat(),
  );
  const values = await evaluate(cells.map(({ pair }) => pair));
  const sums = lights.map(() => rgb(() => 0));
  for (const [k, { light, weight }] of cells.entries())
    for (let c = 0; c < 3; c++) sums[light][c] += weight * sanitizeBrdfValue(values[4 * k + c]);
  return sums;
}

/** Replaces a negative value by 0, as BRDF Explorer does, and also NaN and infinity. */
export function sanitizeBrdfValue(value: number): number {
  return value > 0 && value < Infinity ? value : 0;
}
