import { BufferAttribute, type BufferGeometry, PlaneGeometry } from 'three';
import { reflectAbout, sanitizeBrdfValue, sphericalDirection, warpHalfAngle } from '../../../core/brdf/lobe';
import { lobeRadius } from '../../../core/brdf/plots';
import { dot, times, type Vec3 } from '../../../core/geometry/vector';
import type { ModelInstance } from '../../../core/job/job';
import { luminance, rgb } from '../../../core/optics/rgb';
import type { BrdfView } from '../../../core/session/brdf-view';
import type { Camera } from '../../../core/session/camera';
import type { Gpu } from '../../pipelines/gpu/gpu';
import { probe } from '../../pipelines/model/evaluate';

const [RINGS, SPOKES] = [128, 96];

export function lobeCamera(position: Vec3): Camera {
  return { position, target: [0, 0.3, 0], fov: 30 };
}

/** Converts from the BRDF's Z-up frame to the picture's, which has Y up and the light on the left. */
export const toYUp = ([x, y, z]: Vec3): Vec3 => [-x, z, y];

/** The lobe's mesh, scaled to a length of 1. Vertices crowd around the mirror direction, where a lobe is sharpest. */
export async function lobeGeometry(
  gpu: Gpu,
  instance: ModelInstance,
  toLight: Vec3,
  view: Pick<BrdfView, 'timesCosine' | 'logarithmic'>,
): Promise<BufferGeometry> {
  const viewDirections = Array.from({ length: (RINGS + 1) * (SPOKES + 1) }, (_, k) => {
    const phi = (2 * Math.PI * (k % (SPOKES + 1))) / SPOKES;
    const horizon =
      0.5 + Math.atan2(dot(toLight, sphericalDirection(Math.PI / 2, phi)), toLight[2]) / Math.PI;
    const fraction = Math.floor(k / (SPOKES + 1)) / RINGS;
    return reflectAbout(
      toLight,
      sphericalDirection(
        0.995 * horizon * (warpHalfAngle(fraction) + (fraction ** 3 * Math.PI) / 2) * 0.5,
        phi,
      ),
    );
  });
  const values = await probe(
    gpu,
    instance,
    viewDirections.map((toEye) => [toLight, toEye]),
  );
  const radii = viewDirections.map((_, k) =>
    lobeRadius(
      luminance(rgb((c) => sanitizeBrdfValue(values[4 * k + c]))) * (view.timesCosine ? toLight[2] : 1),
      view.logarithmic,
    ),
  );
  const longest = Math.max(...radii) || 1;
  const geometry = new PlaneGeometry(1, 1, SPOKES, RINGS);
  geometry.setAttribute(
    'position',
    new BufferAttribute(
      Float32Array.from(viewDirections.flatMap((toEye, k) => toYUp(times(toEye, radii[k] / longest)))),
      3,
    ),
  );
  geometry.computeVertexNormals();
  return geometry;
}
