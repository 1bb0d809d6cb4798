/** Edits of the scene. */
import type { FileRef } from '../../core/bridge';
import { InputError } from '../../core/errors';
import { withClip, withParts } from '../../core/scene/assets';
import {
  hasInterior,
  MAX_MATERIALS,
  OBJECT,
  type Scene,
  SCENE_LIGHT,
  type SceneLight,
  type SceneSelection,
  type Shape,
  SURFACE_MATERIAL,
} from '../../core/scene/scene';
import { SDF_TEMPLATE } from '../../core/scene/sdf';
import type { Transform } from '../../core/scene/transform';
import { MESH_SIDES } from '../../core/session/compare';
import type { View } from '../../core/views';
import { keepAsset, loadAsset } from './assets';
import { adoptOwnMaps } from './map-edits';
import { reloadMaps } from './maps';
import { attempt, notify } from './notices';
import { offerRealSize } from './real-size';
import { editGroup, editSession } from './session';
import { getState, setState } from './state';

type List = SceneSelection['list'];

export function select(selection: SceneSelection | undefined): void {
  setState({ selection });
}

export function editItem<Name extends List>(
  list: Name,
  index: number,
  change: Partial<Scene[Name][number]>,
): void {
  const { world } = getState().session;
  editGroup('world', { [list]: world[list].map((item, k) => (k === index ? { ...item, ...change } : item)) });
  // A material that becomes translucent loses its textures, and takes them as maps instead.
  if (list === 'materials' && !hasInterior(world.materials[index])) attempt(adoptOwnMaps([index]));
}

export function setTransform({ list, index }: SceneSelection, { position, rotation, size }: Transform): void {
  editItem(list, index, { position, rotation, size } as Partial<Scene[List][number]>);
}

/** Appends and selects an item. Its name gets a number if it is taken. */
function append<Name extends List>(list: Name, item: Scene[Name][number]): void {
  const items = getState().session.world[list];
  const stem = item.name.replace(/ \d+$/, '');
  let { name } = item;
  for (let number = 2; items.some((other) => other.name === name); number++) name = `${stem} ${number}`;
  checkMaterialCount(list === 'materials' ? items.length + 1 : 0);
  editGroup('world', { [list]: [...items, { ...item, name }] });
  select({ list, index: items.length });
}

function checkMaterialCount(count: number): void {
  if (count > MAX_MATERIALS) throw new InputError(`A scene can have at most ${MAX_MATERIALS} materials.`);
}

export function addMaterial(name = 'Material'): void {
  append('materials', SURFACE_MATERIAL.parse({ name }));
}

/** Adds an object at the camera's target, with a material of its own. */
export function addObject(kind: Exclude<Shape['kind'], 'mesh'>, name: string): void {
  const { world, camera } = getState().session;
  addMaterial(name);
  append(
    'objects',
    OBJECT.parse({
      name,
      shape: { kind, glsl: SDF_TEMPLATE },
      material: world.materials.length,
      position: camera.target,
    }),
  );
}

export function addLight(kind: SceneLight['kind'], name: string): void {
  append(
    'lights',
    SCENE_LIGHT.parse({ kind, name, position: [0, 1.2, 0.3], intensity: kind === 'square' ? 10 : 1 }),
  );
}

export function chooseClip(path: string, clip: number | undefined): void {
  editSession(({ world }) => ({ world: withClip(world, clip, path), time: 0 }));
}

export function duplicate({ list, index }: SceneSelection): void {
  append(list, getState().session.world[list][index]);
}

/** Removes an item. Objects that used a removed material get the first remaining one. */
export function remove({ list, index }: SceneSelection): void {
  const { world } = getState().session;
  const renumbered = (material: number): number =>
    material === index ? 0 : material - Number(material > index);
  const objects =
    list === 'materials'
      ? world.objects.map((object) => ({ ...object, material: renumbered(object.material) }))
      : world.objects;
  select(undefined);
  editGroup('world', { objects, [list]: world[list].toSpliced(index, 1) });
}

/** Adds a file's meshes, with a glTF's own materials. */
export async function addToScene(file: FileRef): Promise<void> {
  const wanted = { path: file.path, whole: false };
  const asset = await loadAsset(wanted);
  const { world, scale } = getState().session;
  checkMaterialCount(world.materials.length + asset.materials.length);
  keepAsset(wanted, asset);
  editSession({ world: withParts(world, file.path, asset, scale) });
  select({ list: 'objects', index: world.objects.length });
  notify(file.path, 'warning', asset.warnings);
  attempt(reloadMaps(file.path));
  await adoptOwnMaps(asset.materials.map((_, k) => world.materials.length + k));
  offerRealSize(file.name, asset.realSize);
}

/** Shows a view of the mesh beside ground truth for the same mesh, light and camera. */
export function compareWithRandomWalk(view: View = 'cloud'): void {
  editGroup('compare', { sides: [{ view }, MESH_SIDES[1]] });
  setState({ wantedWidget: { id: 'compare' } });
}
