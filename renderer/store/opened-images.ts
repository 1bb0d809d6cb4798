/** Finds out what opened or dropped images are for, by asking if need be, and puts them to that use. */
import type { FileRef } from '../../core/bridge';
import {
  type ImagePurpose,
  isPlainlyEnvironment,
  likelyPurpose,
  purposeInName,
} from '../../core/maps/image-purpose';
import { MAP_ROLES } from '../../core/maps/map';
import { udimOf, udimTilesOf } from '../../core/maps/udim';
import { assetOf } from '../../core/scene/assets';
import { hasInterior } from '../../core/scene/scene';
import { DEFAULT_SESSION, geometryName } from '../../core/session/session';
import { VIEWS } from '../../core/views';
import { request } from '../host/host';
import { openDialog } from './dialogs';
import { openImage } from './lighting';
import { holderOf, type MapHolder, setImageAsMap } from './map-edits';
import { notifyFailure } from './notices';
import { offerGeometrySize } from './real-size';
import { getState, type OpenedImage, setState } from './state';

/** Opens the images that can only be environments, and returns the others. A UDIM set counts as its first tile. */
export async function openEnvironments(files: FileRef[]): Promise<OpenedImage[]> {
  const names = files.map(({ name }) => name);
  const others: OpenedImage[] = [];
  for (const file of files) {
    const tiles = udimTilesOf(file.name, names);
    if (tiles.length > 0 && tiles[0].name !== file.name) continue;
    const image = { ...file, size: await request('imageSize', { path: file.path }), tiles: tiles.length };
    if (!isPlainlyEnvironment(image)) others.push(image);
    else await openImage(file, 'environment').catch((error: unknown) => notifyFailure(error));
  }
  return others;
}

/** Whether an image is the file of this name, or a tile of the UDIM set of this name. */
export function isNamed({ name }: FileRef, wanted: string): boolean {
  return name.toLowerCase() === wanted.toLowerCase() || udimOf(name, wanted) !== undefined;
}

/**
 * `meshes` came with the images. Those that they name are theirs already, and the rest of such a texture set counts
 * only where it fills a free role. Images that came with a mesh need no question if their names say what they are.
 */
export async function placeImages(images: OpenedImage[], meshes: FileRef[]): Promise<void> {
  if (images.length === 0) return;
  const owns = await Promise.all(meshes.map(({ path }) => request('listOwnMaps', { path })));
  const strangers = images.filter(
    (image) => !owns.some((own) => own.imageNames.some((name) => isNamed(image, name))),
  );
  const isTextureSet = strangers.length < images.length || meshes.some(({ name }) => /\.gltf$/i.test(name));
  const fillsRole = ({ name }: FileRef): boolean =>
    MAP_ROLES.some((role) => role === purposeInName(name) && !owns.some(({ roles }) => roles.includes(role)));
  const open = isTextureSet ? strangers.filter(fillsRole) : strangers;
  if (open.length === 0) return;

  const target = mapTarget();
  const guesses = open.map((image) => likelyPurpose(image, meshes.length > 0 || target.hasUvs));
  // Where several images seem to have one purpose, the first gets it.
  const distinct = guesses.map((guess, k) => (guesses.indexOf(guess) < k ? 'none' : guess));
  const isPlain =
    meshes.length > 0 &&
    open.every(({ name }, k) => purposeInName(name) === distinct[k]) &&
    distinct.some((each) => each !== 'none');
  const purposes = isPlain
    ? distinct
    : await new Promise<ImagePurpose[] | undefined>((answer) =>
        openDialog({ kind: 'imagePurposes', images: open, guesses: distinct, target, answer }),
      );
  await Promise.all(
    (purposes ?? []).map((purpose, k) =>
      apply({ path: open[k].path, name: open[k].name }, purpose, target.holder).catch((error: unknown) =>
        notifyFailure(error),
      ),
    ),
  );
}

async function apply(file: FileRef, purpose: ImagePurpose, holder: MapHolder): Promise<void> {
  if (purpose === 'none') return;
  if (purpose === 'environment' || purpose === 'filter') return openImage(file, purpose);
  const { shownView } = getState();
  if (shownView && VIEWS[shownView].subject === 'sphere') setState({ wantedWidget: { id: 'cloud' } });
  await setImageAsMap(holder, purpose, file);
  const { session, geometry } = getState();
  const isUnsized = geometry?.attributes.uvs && session.scale === DEFAULT_SESSION.scale;
  if (holder === 'geometry' && purpose === 'color' && isUnsized) offerGeometrySize();
}

/** Maps go on the translucent object or material that is selected in a visible Scene, and else on the geometry. */
function mapTarget(): { holder: MapHolder; name: string; hasUvs: boolean } {
  const { session, selection, isSceneVisible, geometry, assets } = getState();
  const { objects, materials } = session.world;
  const selected = isSceneVisible && selection?.list !== 'lights' ? selection : undefined;
  const index = selected?.list === 'objects' ? objects.at(selected.index)?.material : selected?.index;
  const material = index === undefined ? undefined : materials.at(index);
  const holder =
    index !== undefined && material && hasInterior(material) ? holderOf(session, index) : 'geometry';
  const geometryHasUvs = geometry?.attributes.uvs !== undefined;
  if (holder === 'geometry')
    return { holder, name: session.geometry ? geometryName(session.geometry) : '', hasUvs: geometryHasUvs };
  const hasUvs = objects.some(
    ({ shape, material: own }) =>
      own === holder &&
      (shape.kind === 'mesh'
        ? assetOf(shape, assets)?.hasUvs.includes(true)
        : shape.kind === 'geometry' && geometryHasUvs),
  );
  return { holder, name: `the material ${materials[holder].name}`, hasUvs };
}
