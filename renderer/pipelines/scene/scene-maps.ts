import type { RenderJob } from '../../../core/job/job';
import { hasMaps } from '../../../core/maps/map';
import { assetOf } from '../../../core/scene/assets';
import { hasInterior } from '../../../core/scene/scene';
import { dispose, Memo } from '../gpu/memo';
import { mapInputs, MapTexture } from '../maps/map-texture';

/** Where an object's maps and corner records lie in the map texture, and how it uses them. */
export interface ObjectMaps {
  mapSet: number;
  corners: number;
  fileMaterial: number;
  usesVertexColors: boolean;
}

export const NO_OBJECT_MAPS: ObjectMaps = { mapSet: 0, corners: 0, fileMaterial: 0, usesVertexColors: false };

/** Keeps the maps of a scene's objects, and their meshes' vertex colours and tangents, on the GPU. */
export class SceneMaps {
  private readonly texture = new Memo<MapTexture>(dispose);

  /** Returns a record for each of the scene's objects. */
  of({ world, assets, objectMaps }: RenderJob): { texture?: MapTexture; objects: ObjectMaps[] } {
    const uses = world.objects.map(({ shape, material }, index) => {
      if (shape.kind !== 'mesh') return { maps: {} };
      const asset = assetOf(shape, assets);
      const part = asset?.parts.at(shape.part ?? 0);
      const mesh = part && asset?.meshes[part.mesh];
      const maps = objectMaps.at(index) ?? {};
      // As glTF says, a part's vertex colours multiply its base colour. Those of a whole file serve only as a map.
      const isOpaquePart = shape.part !== undefined && !hasInterior(world.materials[material]);
      return { maps, isOpaquePart, part, corners: isOpaquePart || hasMaps(maps) ? mesh?.corners : undefined };
    });
    const sets = uses.map(({ maps }) => maps);
    const corners = [...new Set(uses.flatMap((use) => (use.corners ? [use.corners] : [])))];
    const mapped = sets.filter(hasMaps);
    if (corners.length === 0 && mapped.length === 0) {
      this.texture.dispose();
      return { objects: uses.map(() => NO_OBJECT_MAPS) };
    }
    const texture = this.texture.get(
      [...mapInputs(mapped), ...corners],
      () => new MapTexture(mapped, corners),
    );
    const objects = uses.map((use) => ({
      mapSet: texture.sets[mapped.indexOf(use.maps)] ?? 0,
      corners: use.corners ? texture.addressOf(use.corners) : 0,
      fileMaterial: use.part?.material ?? 0,
      usesVertexColors: use.isOpaquePart === true,
    }));
    return { texture, objects };
  }

  dispose(): void {
    this.texture.dispose();
  }
}
