import type { Scene } from '../../core/scene';
import type { Run } from '../formats/images/runs';
import { digest } from '../services/files';

/** What may differ between runs of one picture: the effort, the noise, and where files lie. */
// prettier-ignore
const FREE_KEYS = new Set([
  'seed', 'samples', 'frameSamples', 'modelSamples', 'referenceSamples', 'sampling', 'backend', 'denoise',
  'path', 'file', 'warnings', 'assets', 'geometry',
]);

export function runOf(scene: Scene, seed: number, samples: number): Run {
  const meshes =
    scene.view === 'scene'
      ? Object.values(scene.assets).map((asset) => asset?.meshes.map(({ bounds }) => bounds))
      : scene.view === 'cloud' && [
          scene.geometry.mesh,
          scene.geometry.origin === 'file' && scene.geometry.cloud,
        ];
  const isNoisy = 'bound' in scene && scene.bound !== undefined && 'madeFrom' in scene.bound;
  const text = JSON.stringify([scene, meshes], (key, value: unknown) => {
    if (FREE_KEYS.has(key) || (key === 'table' && isNoisy)) return undefined;
    return ArrayBuffer.isView(value)
      ? digest(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
      : value;
  });
  return { samples, seeds: [seed], setup: digest(text) };
}
