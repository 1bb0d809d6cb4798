/** A blur needs the light just outside the picture, so it is drawn with a band around it that is then cut off. */
import { dot, subtract, type Vec3 } from '../geometry/vector';
import type { ViewBase } from '../job/job';
import { degrees } from '../numbers';
import { cameraFrame, pixelAngle } from '../session/camera';

/** The band has one of a few widths, so that a moving camera seldom needs new render targets. */
const FRACTIONS_OF_HEIGHT = [0, 1 / 8, 1 / 4, 1 / 2];
const MAX_PIXELS = 512;

/** The band's width in pixels: enough for the object's bounding box, or else for a blur of `radius` model units. */
export function guardBandOf({ camera, width, height }: ViewBase, boxHalfSize: Vec3, radius: number): number {
  const [{ right, up, back }, angle] = [cameraFrame(camera), pixelAngle(camera, height)];
  let [overhang, nearest] = [0, Infinity];
  for (let k = 0; k < 8; k++) {
    const corner = boxHalfSize.map((half, axis) => ((k >> axis) & 1 ? half : -half)) as Vec3;
    const offset = subtract(corner, camera.position);
    const pixel = angle * Math.max(-dot(offset, back), 1e-6);
    nearest = Math.min(nearest, pixel);
    overhang = Math.max(
      overhang,
      Math.abs(dot(offset, right)) / pixel - width / 2,
      Math.abs(dot(offset, up)) / pixel - height / 2,
    );
  }
  const needed = Math.min(overhang, radius / nearest);
  const fraction =
    FRACTIONS_OF_HEIGHT.find((each) => each * height >= needed) ?? Math.max(...FRACTIONS_OF_HEIGHT);
  return Math.min(Math.ceil(fraction * height), MAX_PIXELS);
}

/** The same view with `band` more pixels on every side. */
export function withGuardBand<Job extends ViewBase>(job: Job, band: number): Job {
  if (band === 0) return job;
  const [width, height] = [job.width + 2 * band, job.height + 2 * band];
  const fov = 2 * degrees(Math.atan((pixelAngle(job.camera, job.height) * height) / 2));
  return { ...job, width, height, camera: { ...job.camera, fov } };
}
