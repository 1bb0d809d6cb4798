/** The sample count and the seed, wherever each view keeps them. */
import { pcgHash } from '../random';
import type { Scene } from '../scene';
import { isNoisy, sampleCount } from '../world/world';

export function isMonteCarlo(scene: Scene): boolean {
  return scene.view === 'scene' ? isNoisy(scene.tracing) : scene.view !== 'cloud';
}

export function samplesOf(scene: Scene): number {
  if (scene.view === 'scene') return sampleCount(scene.tracing);
  if (scene.view === 'cloud') return scene.cloud.samples;
  return scene.view === 'sphere-model' ? scene.sphere.modelSamples : scene.sphere.referenceSamples;
}

/**
 * One of many independent parts of a picture. Its seed is hashed, so that runs with neighbouring seeds share no part.
 * Everything else keeps its identity, by which pipelines cache. The cloud has no noise, and its seed only places its points.
 */
export function partOf(scene: Scene, index: number, samples: number): Scene {
  const hashed = (seed: number): number => pcgHash((pcgHash(seed) + index) >>> 0);
  if (scene.view === 'cloud') return { ...scene, cloud: { ...scene.cloud, samples } };
  if (scene.view === 'scene') {
    const { tracing } = scene;
    return {
      ...scene,
      tracing: { ...tracing, samples, frameSamples: samples, seed: hashed(tracing.seed), denoise: false },
    };
  }
  const { sphere } = scene;
  return {
    ...scene,
    sphere: { ...sphere, modelSamples: samples, referenceSamples: samples, seed: hashed(sphere.seed) },
  };
}
