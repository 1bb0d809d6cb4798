/** Places on a cloud's surface at which to try a model. */
import { seededRandom } from '../../random';
import { type Octree, spatialOrder } from '../octree';
import { add, directionAbout, normalize, times, type Vec3, vectorAt } from '../vector';
import { type PointCloud, totalArea } from './cloud';

export interface SurfacePoint {
  position: Vec3;
  normal: Vec3;
}

export interface SurfaceSamples {
  /** Stratified by area, in spatial order. Each lies beside the cloud's point of the number `point`. */
  exits: (SurfacePoint & { point: number })[];
  /** An entry and an exit, from a tiny share of the spacing apart to the whole object. */
  pairs: [SurfacePoint, SurfacePoint][];
}

/** In spacings. An exit on a point of the cloud would meet the model's singularity, which pixels do not. */
const EXIT_OFFSET = 0.35;
/** For each exit: entries elsewhere on the cloud, and entries on its tangent plane as a gather's near field has them. */
const [FAR_ENTRIES, NEAR_ENTRIES] = [3, 1];
/** The least distance of a near entry, in spacings. */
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
      // Steps of every order of magnitude along the list give distances of every order.
      const step = Math.floor(order.length ** random());
      samples.pairs.push([at((rank + (random() < 0.5 ? step : order.length - step)) % order.length), exit]);
    }
    for (let near = 0; near < NEAR_ENTRIES; near++)
      samples.pairs.push([beside(exit, MIN_NEAR_DISTANCE ** random()), exit]);
  }
  return samples;
}
