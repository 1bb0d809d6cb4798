import { Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import type { RenderJob } from '../../../core/job/job';
import { formatNumber } from '../../../core/numbers';
import { rgb } from '../../../core/optics/rgb';
import { isRandomWalk } from '../../../core/scene/scene';
import type { PackedScene } from './gpu-scene';
import { boundsInWorld } from './placement';

/** Past the first step count, the longest walks take minutes. Past the second, they never finish in practice. */
const [SLOW_WALK_STEPS, MAX_WALK_STEPS] = [1e7, 1e9];
/** The most mean free paths across an object. With more, the ray offset is a large part of a free path. */
const MAX_FREE_PATHS = 1e5;

/** Warns of walks that are too long. A walk ends by absorption, or at the latest by diffusing across its object. */
export function randomWalkWarnings(
  { world, scale }: RenderJob,
  { instances, typicalMedia }: PackedScene,
): string[] {
  let [steps, freePaths] = [0, 0];
  for (const instance of instances) {
    if (instance.material < 0 || !isRandomWalk(world.materials[instance.material])) continue;
    const { sigmaA, sigmaS, g } = typicalMedia[instance.material];
    const size = scale * Math.max(...boundsInWorld(instance).getSize(new Vector3()));
    steps = Math.max(
      steps,
      ...rgb((c) => Math.min(sigmaS[c] / sigmaA[c] || 0, (1 - g) * (sigmaS[c] * size) ** 2)),
    );
    freePaths = Math.max(freePaths, Math.max(...sigmaS) * size);
  }
  const reason = `a random walk in this material can take ${formatNumber(steps, 1)} steps. Raise σa, or lower σs or the scale.`;
  if (steps > MAX_WALK_STEPS) throw new InputError(`The picture would never be finished: ${reason}`);
  return [
    ...(steps > SLOW_WALK_STEPS ? [`The picture will be slow to finish: ${reason}`] : []),
    ...(freePaths > MAX_FREE_PATHS
      ? ['The free path is too short for single precision at this scale, so the random walk is too dark.']
      : []),
  ];
}
