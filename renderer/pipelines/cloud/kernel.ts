import type { DataTexture } from 'three';
import type { BoundModel, BoundTable } from '../../../core/bridge';
import { locate } from '../../../core/errors';
import type { Model } from '../../../core/language/model';
import { formatNumber } from '../../../core/numbers';
import { entryDirections } from '../../../core/optics/fresnel';
import { CORE_RINGS, splitProfile, TABLE_COLUMNS, TABLE_OFFSET } from '../../../core/optics/near-field';
import type { RadialProfile } from '../../../core/optics/profile';
import type { Lighting } from '../../../core/session/session';
import type { Shader, Uniforms } from '../gpu/gpu';
import { dataTexture } from '../gpu/textures';
import { modelUniforms } from '../model/evaluate';

/** Sources for each pixel in one pass. These keep a draw call short on any GPU. */
const VISIT_LIMITS = { tabulated: 2048, direct: 1024, directWithLoops: 256 };

/** A model as the gather pass needs it, at one scale and one spacing of points. */
export class Kernel {
  readonly warnings: string[] = [];
  private readonly tables: DataTexture;
  private readonly uniforms: Uniforms;
  /** The model, if no table can stand in for it. */
  private readonly direct?: Model;

  /** `spacing` is in units of the model's size, which is `scale` mm. */
  constructor(
    private readonly bound: BoundModel | BoundTable,
    profile: RadialProfile,
    spacing: number,
    scale: number,
  ) {
    const analytic = 'model' in bound ? bound : undefined;
    const direct = (this.direct = analytic?.model.tabulated ? undefined : analytic?.model);
    const { tables, rows, core, coreRadius, rings, reach } = splitProfile(profile, spacing * scale, scale);
    this.tables = dataTexture(tables, TABLE_COLUMNS);
    this.uniforms = {
      ...(analytic && modelUniforms(analytic)),
      tables: this.tables,
      tableRows: rows,
      core,
      coreRadius: coreRadius * spacing,
      rings: rings.flatMap(({ weight, radius }) => [...weight, radius]),
      // A profile on the plane does not bound a model that depends on more than distance.
      reach: direct ? 10 : Math.min(reach * spacing, 10),
      millimetres: scale,
      visitLimit: VISIT_LIMITS[!direct ? 'tabulated' : direct.hasLoops ? 'directWithLoops' : 'direct'],
    };

    const faulty = profile.nonFinite
      .filter((radius) => radius < 2 * scale)
      .map((radius) => formatNumber(radius, 2));
    if (faulty.length > 0) {
      const reason = `with this material it gives NaN or infinity between ${faulty[0]} and ${faulty.at(-1)} mm, which is drawn as 0`;
      this.warnings.push(locate(reason, analytic?.model.file));
    }
  }

  shader(epsilon: number): Shader {
    return {
      fragment: 'cloud/gather.frag',
      defines: {
        DIRECT: this.direct !== undefined,
        EVERY_POINT: epsilon === 0,
        TABLE_OFFSET,
        TABLE_SHIFT: Math.log2(TABLE_COLUMNS),
        CORE_RINGS,
      },
      model: this.direct,
    };
  }

  uniformsFor(lighting: Lighting): Uniforms {
    const { material } = this.bound;
    // Each of the rule's two cosines takes a pair of opposite azimuths.
    const directions =
      lighting === 'white' && this.direct?.usesWi
        ? entryDirections(material.ior).flatMap(({ cosine, weight }, axis) =>
            [-1, 1].map((side) => {
              const sine = side * Math.sqrt(1 - cosine * cosine);
              return [axis === 0 ? sine : 0, axis === 0 ? 0 : sine, cosine, weight / 2];
            }),
          )
        : [[0, 0, 1, 1]];
    const padded = new Float32Array(16);
    padded.set(directions.flat());
    return { ...this.uniforms, entryDirections: padded, entryDirectionCount: directions.length };
  }

  dispose(): void {
    this.tables.dispose();
  }
}
