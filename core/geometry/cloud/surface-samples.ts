/** Points on a cloud's surface at which to evaluate a BSSRDF. */
import { seededRandom } from '../../random';
import { type Octree, spatialOrder } from '../octree';
import { add, directionAbout, normalize, times, type Vec3, vectorAt } from '../vector';
import { type PointCloud, totalArea } from './cloud';

export interface SurfacePoint {
  position: Vec3;
  normal: Vec3;
}

export interface SurfaceSamples {
  /** Exit points, stratified by area and in spatial order. `point` is the index of the cloud point beside each. */
  exits: (SurfacePoint & { point: number })[];
  /** Pairs of entry and exit points, at distances from a small fraction of the spacing to the object's size. */
  pairs: [SurfacePoint, SurfacePoint][];
}

/** An exit's offset from its cloud point, in spacings. It avoids the BSSRDF's singularity, as pixels do. */
const EXIT_OFFSET = 0.35;
/** The number of entries per exit: far ones on the cloud, and near ones on its tangent plane (the near field). */
const [FAR_ENTRIES, NEAR_ENTRIES] = [3, 1];
/** The minimum distance from an exit to a near entry, in spacings. */
const MIN_NEAR_DISTANCE = 0.01;

export function surfaceSamples(
  cloud: PointCloud,
  octree: Octree,
  spacing: number,
  count: number,
): SurfaceSamples {
  const [order, random, stratum] = [spatialOrder(octree), seededRandom(1), totalArea(cloud) / count];
  const at = (rank: number): SurfacePoint => ({
    position: vectorAt(cloud.positions, order[rank]),
    normal: normalize(vectorAt(cloud.normals, order[rank])),
  });
  const beside = ({ position, normal }: SurfacePoint, spacings: number): SurfacePoint => ({
    position: add(position, times(directionAbout(normal, 0, 2 * Math.PI * random()), spacings * spacing)),
    normal,
  });

  const samples: SurfaceSamples = { exits: [], pairs: [] };
  for (let k = 0, rank = 0, area = cloud.areas[order[0]]; k < count; k++) {
    const wanted = (k + random()) * stratum;
    while (area < wanted && rank < order.length - 1) area += cloud.areas[order[++rank]];
    const exit = beside(at(rank), EXIT_OFFSET);
    samples.exits.push({ ...exit, point: order[rank] });
    for (let far = 0; far < FAR_ENTRIES; far++) {
      // Log-uniform steps along the spatial order give distances of every order of magnitude.
      const step = Math.floor(order.length ** random());
      samples.pairs.push([at((rank + (random() < 0.5 ? step : order.length - step)) % order.length), exit]);
    }
    for (let near = 0; near < NEAR_ENTRIES; near++)
      samples.pairs.push([beside(exit, MIN_NEAR_DISTANCE ** random()), exit]);
  }
  return samples;
}
