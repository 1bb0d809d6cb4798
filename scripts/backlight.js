// The environment map `backlight`: a dark studio that is lit for translucency. Its main light is behind the object,
// just above the default camera's picture. Two weaker ones in front give a coat its highlights.
import { DataTexture, FloatType, MathUtils, RGBAFormat, Vector3 } from 'three';
import { EXRExporter } from 'three/addons/exporters/EXRExporter.js';

const [WIDTH, HEIGHT] = [512, 256];

/** Angles are in degrees. An azimuth of 0 is +Z, and 90 is +X. */
const SOFTBOXES = [
  { azimuth: 172, elevation: 36, size: [44, 26], radiance: [13, 12, 10] },
  { azimuth: -48, elevation: 34, size: [20, 26], radiance: [4, 4.3, 4.9] },
  { azimuth: 92, elevation: 10, size: [7, 46], radiance: [4.2, 4.2, 4.4] },
];
/** The walls' radiance, and the pool of light that is added to it behind the object. */
const WALL = [0.011, 0.012, 0.015];
const POOL = { azimuth: 196, elevation: -8, radius: 17, radiance: [0.022, 0.027, 0.034] };
/** The width of a softbox's soft border. */
const BORDER = 3;

function directionOf({ azimuth, elevation }) {
  return new Vector3().setFromSphericalCoords(
    1,
    MathUtils.degToRad(90 - elevation),
    MathUtils.degToRad(azimuth),
  );
}

/** How much of a softbox's radiance comes from a direction. */
function coverage(box, direction) {
  const axis = directionOf(box);
  const across = new Vector3(0, 1, 0).cross(axis).normalize();
  return [across, axis.clone().cross(across)].reduce((product, side, k) => {
    const angle = MathUtils.radToDeg(Math.abs(Math.atan2(direction.dot(side), direction.dot(axis))));
    return product * MathUtils.smoothstep(box.size[k] / 2 - angle, -BORDER / 2, BORDER / 2);
  }, 1);
}

export function backlightExr() {
  const pixels = new Float32Array(4 * WIDTH * HEIGHT).fill(1);
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    // The layout of core/lighting/environment.ts, bottom row first.
    const [u, v] = [((pixel % WIDTH) + 0.5) / WIDTH, (Math.floor(pixel / WIDTH) + 0.5) / HEIGHT];
    const direction = directionOf({ azimuth: 270 - 360 * u, elevation: 180 * v - 90 });
    const pool = Math.exp(-((MathUtils.radToDeg(direction.angleTo(directionOf(POOL))) / POOL.radius) ** 2));
    const radiance = new Vector3(...WALL).addScaledVector(new Vector3(...POOL.radiance), pool);
    for (const box of SOFTBOXES)
      radiance.addScaledVector(new Vector3(...box.radiance), coverage(box, direction));
    radiance.toArray(pixels, 4 * pixel);
  }
  return new EXRExporter().parse(new DataTexture(pixels, WIDTH, HEIGHT, RGBAFormat, FloatType));
}
