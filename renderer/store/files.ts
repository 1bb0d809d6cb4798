import type { FileRef, FileUse } from '../../core/bridge';
import { InputError } from '../../core/errors';
import { precisionWarnings } from '../../core/geometry/cloud/cloud';
import { pathsOf } from '../../core/session/paths';
import { geometryName, stemOf } from '../../core/session/session';
import { request } from '../host/host';
import { type PendingFile, pickFiles, saveFile } from '../host/local-files';
import { reopenAsset } from './assets';
import { openSession } from './document';
import { loadGeometry } from './geometry';
import { openLayers } from './layers';
import { openImage } from './lighting';
import { isUsable, openModel, revealModel } from './models';
import { notify, notifyFailure } from './notices';
import { addToScene } from './scene';
import { editSession } from './session';
import { getState, setState } from './state';

const MODEL_KINDS = { bssrdf: 'analytic', brdf: 'brdf', profile: 'measured' } as const;

/** Opens each file according to its content. A file that fails does not stop the others. */
export async function openFiles(
  incoming: (FileRef | PendingFile)[],
  intoScene = getState().isSceneVisible,
): Promise<void> {
  // All uploads finish before any file is read, because a file may refer to those that came with it.
  const files: FileRef[] = [];
  for (const each of incoming) {
    const file = typeof each === 'function' ? await each().catch((error) => notifyFailure(error)) : each;
    if (file) files.push(file);
  }

  const uses = new Map<FileRef, FileUse>();
  for (const file of withoutGltfParts(files)) {
    const use = await request('identify', { path: file.path }).catch((error: unknown) =>
      notifyFailure(error),
    );
    if (use) uses.set(file, use);
  }
  // A session is opened first, since it replaces everything. The files that it names are not opened again.
  const session = [...uses.keys()].findLast((file) => uses.get(file) === 'session');
  if (session && !(await openSession(session).catch((error: unknown) => notifyFailure(error)))) return;
  const named = session ? pathsOf(getState().session) : [];

  const geometries: FileRef[] = [];
  for (const [file, use] of uses) {
    if (use === 'session' || named.includes(file.path)) continue;
    try {
      if (use === 'geometry' && intoScene && !session) await addToScene(file);
      else if (use === 'geometry') geometries.push(file);
      else if (use === 'image') await openImage(file);
      else if (use === 'layers') await openLayers(file);
      else await openModel(file, MODEL_KINDS[use]);
      // A model that failed to load is not selected, so the picture stays as it is.
      if (isUsable(getState().library[file.path])) {
        revealModel(file.path);
        if (use === 'brdf') editSession({ coat: file.path });
      }
      if (use === 'layers' || use === 'profile') setState({ wantedWidget: { id: 'pencil' } });
    } catch (error) {
      notifyFailure(error);
    }
  }
  const geometry = geometries.at(-1);
  if (!geometry) return;
  const unused = geometries.filter(({ name }) => stemOf(name) !== stemOf(geometry.name));
  notify(
    'unused',
    'warning',
    unused.map(
      ({ name }) =>
        `${name}: it is not used, since only one object is shown and ${geometry.name} came with it`,
    ),
  );
  if (!session) setState({ wantedWidget: { id: 'cloud' } });
  reopenAsset(geometry.path);
  await loadGeometry(geometry);
}

/** Leaves out the buffers and textures that come with a .gltf file, which are read through it. */
function withoutGltfParts(files: FileRef[]): FileRef[] {
  const hasGltf = files.some(({ name }) => /\.gltf$/i.test(name));
  return files.filter(({ name }) => !(hasGltf && /\.(bin|png|jpe?g|webp|ktx2)$/i.test(name)));
}

export async function openBundledMesh(): Promise<void> {
  const mesh = getState().bundled?.mesh;
  if (mesh) await loadGeometry(mesh);
}

export async function chooseAndOpen(): Promise<void> {
  await openFiles(await pickFiles());
}

/** Saves the point cloud as PTC, in the coordinates of the file that the geometry came from. */
export async function saveCloud(): Promise<void> {
  const { geometry, session } = getState();
  if (!geometry || !session.geometry) throw new InputError('There is no point cloud to save yet.');
  const { positions, normals, areas } = geometry.cloud;
  const bytes = await request('encodeCloud', {
    cloud: { positions, normals, areas },
    placement: geometry.placement,
  });
  await saveFile(`${stemOf(geometryName(session.geometry))}.ptc`, bytes);
  notify('precision', 'warning', precisionWarnings(geometry.cloud, geometry.placement));
}

export { saveFile };
