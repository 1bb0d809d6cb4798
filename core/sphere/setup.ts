/** The reference sphere for both back ends: a unit sphere, with the camera and the coefficients scaled to match. */
import { times, type Vec3 } from '../geometry/vector';
import type { RenderJob } from '../job/job';
import { CHANNELS } from '../optics/rgb';
import { pixelRays } from '../session/camera';
import { wosParametersOf } from '../transport/layer-table';
import { minHalfChord } from './light-sampling';

export interface SphereSetup {
  eye: Vec3;
  /** The camera ray through pixel (x, y) has the direction `corner + x · across + y · up`. */
  corner: Vec3;
  across: Vec3;
  up: Vec3;
  eta: number;
  g: number;
  channels: {
    extinction: number;
    albedo: number;
    causticProbability: number;
    wosMargin: number;
    wosDecay: number;
  }[];
  seed: number;
}

export function sphereSetup(job: RenderJob): SphereSetup {
  const { material, scale, camera } = job;
  const channels = CHANNELS.map((c) => {
    const [sigmaA, sigmaS] = [material.sigmaA[c], material.sigmaS[c]].map((sigma) => (sigma * scale) / 2);
    // Light past the middle of its first chord is faint in a dense medium, so it is sampled with a low
    // probability there.
    const causticProbability = Math.max(Math.exp((-sigmaS * minHalfChord(material.ior)) / 2), 0.02);
    return {
      extinction: sigmaA + sigmaS,
      albedo: sigmaS / (sigmaA + sigmaS) || 0,
      causticProbability,
      ...wosParametersOf({ sigmaA, sigmaS, g: material.g }),
    };
  });
  return {
    eye: times(camera.position, 2),
    ...pixelRays(camera, job),
    eta: material.ior,
    g: material.g,
    channels,
    seed: job.sphere.seed,
  };
}
