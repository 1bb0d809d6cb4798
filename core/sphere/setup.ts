/** The reference sphere for both back ends: a unit sphere, with the camera and the coefficients scaled to match. */
import { times, type Vec3 } from '../geometry/vector';
import { CHANNELS } from '../optics/rgb';
import type { ReferenceSphereScene } from '../job/job';
import { pixelRays } from '../session/camera';
import { jumpOf } from '../transport/layer-table';
import { shortestHalfChord } from './source';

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
    onwardChance: number;
    jumpMargin: number;
    jumpDecay: number;
  }[];
  seed: number;
}

export function sphereSetup(scene: ReferenceSphereScene): SphereSetup {
  const { material, scale, camera } = scene;
  const channels = CHANNELS.map((c) => {
    const [sigmaA, sigmaS] = [material.sigmaA[c], material.sigmaS[c]].map((sigma) => (sigma * scale) / 2);
    // Light past the middle of its first chord is faint in a dense medium, so it is sampled with a low
    // probability there.
    const onwardChance = Math.max(Math.exp((-sigmaS * shortestHalfChord(material.ior)) / 2), 0.02);
    return {
      extinction: sigmaA + sigmaS,
      albedo: sigmaS / (sigmaA + sigmaS) || 0,
      onwardChance,
      ...jumpOf({ sigmaA, sigmaS, g: material.g }),
    };
  });
  return {
    eye: times(camera.position, 2),
    ...pixelRays(camera, scene),
    eta: material.ior,
    g: material.g,
    channels,
    seed: scene.sphere.seed,
  };
}
