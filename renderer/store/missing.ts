/** Files that a session names, but that are not there. The session keeps their paths until they are located. */
import type { FileRef } from '../../core/bridge';
import type { ImageUse } from '../../core/job/resources';
import type { Image } from '../../core/lighting/image';
import { fileNameOf, withPaths } from '../../core/session/paths';
import { pickFiles, receiveFiles } from '../host/local-files';
import { reloadMaps } from './maps';
import { reloadModel } from './models';
import { dismiss, notify } from './notices';
import { isNamed } from './opened-images';
import { loadResources } from './resources';
import { editSession } from './session';
import { getState, setState } from './state';

export function reportMissing(missing: string[]): void {
  setState({ missing });
  for (const path of missing)
    notify(`missing ${path}`, 'error', [`${fileNameOf(path)} is missing. It should be at ${path}.`], {
      'Locate…': () => locate(path),
    });
}

/** Asks the user for a missing file. If several are picked, each replaces the missing file of the same name. */
async function locate(wanted: string): Promise<void> {
  const files = await receiveFiles(await pickFiles());
  const { missing, images, session: before } = getState();
  const found = new Map<string, string>();
  for (const path of missing) {
    const file =
      path === wanted && files.length === 1
        ? files[0]
        : files.find((each) => isNamed(each, fileNameOf(path)));
    if (file) found.set(path, file.path);
  }
  if (found.size === 0) return;
  // A located image is dropped so that it is read again, even if its path has not changed.
  const keptImage = (use: ImageUse): Image | undefined =>
    found.has(before.lighting[use]?.path ?? '') ? undefined : images[use];
  for (const path of found.keys()) dismiss(`missing ${path}`);
  setState({
    missing: missing.filter((path) => !found.has(path)),
    assetErrors: {},
    images: { environment: keptImage('environment'), filter: keptImage('filter') },
  });
  const moved = withPaths(before, (path) => found.get(path) ?? path);
  const distinct = <Entry extends FileRef>(entries: Entry[]): Entry[] =>
    entries.filter(({ path }, k) => entries.findIndex((other) => other.path === path) === k);
  editSession({ ...moved, models: distinct(moved.models), brdfs: distinct(moved.brdfs) });
  await Promise.all([
    loadResources(before),
    ...[...found.values()].flatMap((path) => [reloadModel(path), reloadMaps(path)]),
  ]);
}
