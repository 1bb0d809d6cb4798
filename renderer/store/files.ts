import type { FileRef } from '../../core/bridge';
import { request } from '../host/host';
import { type Arrival, pickFiles } from '../host/local-files';
import { loadGeometry } from './geometry';
import { openModel, revealModel } from './models';
import { notifyFailure } from './notices';
import { getState } from './state';

/** Opens each file as what its content says it is. One that fails does not stop the others. */
export async function openFiles(files: (FileRef | Arrival)[]): Promise<void> {
  let mesh: FileRef | undefined;
  for (const each of files) {
    try {
      const file = typeof each === 'function' ? await each() : each;
      if ((await request('identify', { path: file.path })) !== 'bssrdf') {
        mesh = file;
        continue;
      }
      await openModel(file);
      // One that does not compile leaves the picture as it is.
      if (getState().library[file.path]?.model) revealModel(file.path);
    } catch (error) {
      notifyFailure(error);
    }
  }
  if (mesh) await loadGeometry(mesh);
}

export async function openBundledMesh(): Promise<void> {
  const mesh = getState().bundled?.mesh;
  if (mesh) await loadGeometry(mesh);
}

export async function chooseAndOpen(): Promise<void> {
  await openFiles(await pickFiles());
}
