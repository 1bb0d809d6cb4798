/** A scene as the record of a run digests it: as the first release would, wherever that can describe it. */
import type { RenderJob } from '../../../core/job/job';
import { sameValue } from '../../../core/same-value';
import { assetOf, type Assets } from '../../../core/scene/assets';
import type { SceneObject } from '../../../core/scene/scene';
import { LATER_MATERIAL_KEYS, MATERIAL_SETTINGS } from '../../../core/scene/settings';

/** Maps are left out, since the record has their content. */
export function recordedWorld({ world, assets }: RenderJob): object {
  const materials = world.materials.map((material, index) => {
    const defaults = LATER_MATERIAL_KEYS.filter((key) =>
      sameValue(material[key], MATERIAL_SETTINGS[key].default),
    );
    const recorded = {
      ...material,
      ...Object.fromEntries(defaults.map((key) => [key, undefined])),
      maps: undefined,
    };
    // The first release read a glTF's flat pane as glass with no interior, and its runs of that file must still merge.
    const isPane =
      material.thin &&
      material.diffuseTransmission === 0 &&
      world.objects.every((object) => object.material !== index || isFlatPart(object, assets));
    return isPane ? { ...recorded, thin: undefined } : recorded;
  });
  return { ...world, materials };
}

function isFlatPart({ shape }: SceneObject, assets: Assets): boolean {
  if (shape.kind !== 'mesh' || shape.part === undefined) return false;
  const asset = assetOf(shape, assets);
  const part = asset?.parts.at(shape.part);
  const bounds = part && asset?.meshes[part.mesh].bounds;
  return bounds?.min.some((value, axis) => value === bounds.max[axis]) ?? false;
}
