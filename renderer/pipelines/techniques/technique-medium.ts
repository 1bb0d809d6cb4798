import type { DataTexture } from 'three';
import type { MeshJob } from '../../../core/job/job';
import { ANCHORS, scaleLevelsOf } from '../../../core/maps/anchors';
import type { RadialProfile } from '../../../core/optics/profile';
import { CumulativeProfile } from '../../../core/techniques/cumulative-profile';
import { CELLS_PER_OCTAVE, RADIAL_CELLS, radialTable } from '../../../core/techniques/radial-tables';
import type { Uniforms } from '../gpu/gpu';
import type { Defines } from '../gpu/shader-source';
import { dataTexture } from '../gpu/textures';
import { type Anchored, byChannel } from '../model/model-anchors';

const BLUR_ENERGY = 0.995;

/** A model as the real-time techniques take it: its own profile or, under maps, that of each anchor. */
export class TechniqueMedium {
  readonly profiles: CumulativeProfile[];
  /** The object's longest side in mm, as the tables see it where the mean free path is shortest. */
  readonly objectSize: number;
  /** The radius in mm at which the radial tables end: the diagonal of the object's bounding cube. */
  readonly reach: number;
  /** The radius in mm that holds nearly all of every channel. */
  readonly blurRadius: number;
  /** What shaders/techniques/profile.glsl needs. */
  readonly defines: Defines;
  readonly uniforms: Uniforms;
  private readonly radialTable: DataTexture;

  constructor(
    profile: RadialProfile,
    private readonly anchored: Anchored | undefined,
    { scale, maps }: MeshJob,
  ) {
    this.profiles = (anchored?.anchors ?? [{ profile }]).map((each) => new CumulativeProfile(each.profile));
    this.objectSize = scale / Math.min(...scaleLevelsOf(maps.meanFreePath));
    this.reach = Math.sqrt(3) * this.objectSize;
    this.blurRadius = Math.max(...this.profiles.map((each) => each.radiusHolding(BLUR_ENERGY)));
    this.radialTable = this.table(RADIAL_CELLS, (each) => radialTable(each, this.reach));
    this.defines = {
      RADIAL_CELLS,
      CELLS_PER_OCTAVE,
      ...(anchored && { MAPPED: true, MEDIA_PER_LEVEL: 1, MAX_SCALE_LEVELS: 1 }),
    };
    this.uniforms = {
      radialTable: this.radialTable,
      tableReach: this.reach / scale,
      ...(anchored && {
        ownReflectance: anchored.levels.ownReflectance,
        anchorLevels: byChannel((anchor, c) => anchored.places[anchor][c]),
        largestScale: 1,
        scaleLevelStep: 1,
        scaleLevelCount: 1,
      }),
    };
  }

  /**
   * A texture for `tableAt`, from rows of RGB for each profile. Under maps, the rows that `isEnergy` are stored per
   * unit of reflectance, since the map gives that.
   */
  table(
    columns: number,
    valuesOf: (profile: CumulativeProfile) => ArrayLike<number>,
    isEnergy: (row: number) => boolean = () => true,
  ): DataTexture {
    const { anchored, profiles } = this;
    const tables = profiles.map(valuesOf);
    const count = tables[0].length;
    const floats = new Float32Array(anchored ? ANCHORS * count : (4 * count) / 3);
    for (const [anchor, values] of tables.entries())
      for (let k = 0; k < count; k++) {
        const [cell, c] = [Math.floor(k / 3), k % 3];
        if (!anchored) floats[4 * cell + c] = values[k];
        else {
          const unit = isEnergy(Math.floor(cell / columns)) ? anchored.anchors[anchor].reflectance[c] : 1;
          floats[ANCHORS * k + anchor] = values[k] / unit;
        }
      }
    return dataTexture(floats, anchored ? 3 * columns : columns);
  }

  dispose(): void {
    this.radialTable.dispose();
  }
}
