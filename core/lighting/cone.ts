/** Approximates a distant light of finite angular size by several delta directional lights. */
import { add, times } from '../geometry/vector';
import { clamp, degrees, radians } from '../numbers';
import { type Light, lightDirection } from '../session/lighting';

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const [DIRECTIONS_PER_DEGREE, MIN_DIRECTIONS, MAX_DIRECTIONS] = [2, 8, 64];

/**
 * Stratified directions within `angle` degrees of the light. The mean of their images, times `gain`, is the
 * image under the whole cone. As in the path tracer, a surface that faces the cone has an irradiance of 1.
 */
export function coneLights(light: Light, angle: number): { lights: Light[]; gain: number } {
  if (angle === 0) return { lights: [light], gain: 1 };
  const pairs = clamp(Math.ceil(DIRECTIONS_PER_DEGREE * angle), MIN_DIRECTIONS, MAX_DIRECTIONS) >> 1;
  const versine = 1 - Math.cos(radians(angle));
  const [axis, down, across] = [
    light,
    { ...light, theta: light.theta + 90 },
    { theta: 90, phi: light.phi + 90 },
  ].map(lightDirection);
  // Antithetic pairs keep the mean direction on the axis.
  const lights = Array.from({ length: 2 * pairs }, (_, k) => {
    const cosine = 1 - (versine * ((k >> 1) + 0.5)) / pairs;
    const azimuth = (GOLDEN_ANGLE / 2) * (k >> 1) + Math.PI * k;
    const radial = add(times(down, Math.cos(azimuth)), times(across, Math.sin(azimuth)));
    const [x, y, z] = add(times(axis, cosine), times(radial, Math.sqrt(1 - cosine ** 2)));
    return { theta: degrees(Math.atan2(Math.hypot(x, y), z)), phi: degrees(Math.atan2(y, x)) };
  });
  return { lights, gain: 2 / (2 - versine) };
}
