import { length, subtract } from './geometry/vector';
import { type Camera, pixelAngle } from './session/camera';

/**
 * The longest bar of 1, 2 or 5 times a power of ten millimetres that fits in `maxPixels`, at the distance of the
 * camera's target. `scale` is the length of a scene unit in mm, and `height` the picture's in pixels.
 */
export function scaleBarOf(
  camera: Camera,
  scale: number,
  height: number,
  maxPixels: number,
): { millimetres: number; pixels: number } {
  const pixel = scale * length(subtract(camera.position, camera.target)) * pixelAngle(camera, height);
  const decade = 10 ** Math.floor(Math.log10(maxPixels * pixel));
  const millimetres = decade * ([5, 2].find((digit) => digit * decade <= maxPixels * pixel) ?? 1);
  return { millimetres, pixels: millimetres / pixel };
}
