import type { FileRef } from '../../core/bridge';
import { request } from '../host/host';
import { type Arrival, pickFiles, saveText } from '../host/local-files';
import { loadGeometry } from './geometry';
import { openLayers } from './layers';
import { isUsable, openModel, revealModel } from './models';
import { notifyFailure } from './notices';
import { getState, setState } from './state';

/** Opens each file as what its content says it is. One that fails does not stop the others. */
export async function openFiles(files: (FileRef | Arrival)[]): Promise<void> {
  let mesh: FileRef | undefined;
  for (const each of files) {
    try {
      const file = typeof each === 'function' ? await each() : each;
      const kind = await request('identify', { path: file.path });
      if (kind === 'mesh' || kind === 'points') mesh = file;
      else if (kind === 'layers') await openLayers(file);
      else await openModel(file, kind === 'bssrdf' ? 'analytic' : 'measured');
      // One that cannot be read leaves the picture as it is.
      if (isUsable(getState().library[file.path])) revealModel(file.path);
      if (kind === 'layers' || kind === 'profile') setState({ wantedWidget: { id: 'pencil' } });
    } catch (error) {
      notifyFailure(error);
    }
  }
  if (!mesh) return;
  setState({ wantedWidget: { id: 'cloud' } });
  await loadGeometry(mesh);
}

export async function openBundledMesh(): Promise<void> {
  const mesh = getState().bundled?.mesh;
  if (mesh) await loadGeometry(mesh);
}

export async function chooseAndOpen(): Promise<void> {
  await openFiles(await pickFiles());
}

export { saveText };
