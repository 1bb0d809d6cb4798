import type { DataTexture } from 'three';
import { NEAR_FIELD_RING } from '../../../core/gpu-layout/scattering';
import type { Model } from '../../../core/language/model';
import { splitProfile, TABLE_COLUMNS } from '../../../core/optics/near-field';
import type { RadialProfile } from '../../../core/optics/profile';
import { DEFAULT_SESSION } from '../../../core/session/session';
import type { Shader, Uniforms } from '../gpu/gpu';
import type { Defines } from '../gpu/shader-source';
import { dataTexture } from '../gpu/textures';

/** The most octree entries that a pixel visits in one pass. The limits keep a draw call short on any GPU. */
const VISIT_LIMITS = { tabulated: 2048, direct: 1024, directWithLoops: 256 };

/** The error threshold of gathers that have no setting of their own. */
export const DEFAULT_EPSILON = DEFAULT_SESSION.cloud.epsilon;

/** A model's tables and shader for the gather pass, at one scale and one point spacing. */
export interface Kernel {
  /** What every shader that includes shaders/cloud/medium.glsl needs. */
  readonly defines: Defines;
  readonly uniforms: Uniforms;
  /** As in SplitProfile. Under maps it differs from place to place, and is not given. */
  readonly farFieldPeak?: number;
  shader(epsilon: number, isOccluded: boolean): Shader;
}

export function gatherShader(
  direct: Model | undefined,
  epsilon: number,
  isOccluded: boolean,
  defines: Defines,
): Shader {
  const variant = {
    EVALUATE_MODEL: direct !== undefined,
    EVERY_POINT: epsilon === 0,
    OCCLUDED: isOccluded,
    AT_VERTICES: false,
  };
  return {
    fragment: 'cloud/gather.frag',
    defines: { ...defines, ...variant },
    model: direct,
  };
}

/** The uniforms that bound a gather. `cutoff` is the profile's radius, in units of the model's size. */
export function gatherLimits(direct: Model | undefined, cutoff: number): Uniforms {
  return {
    // A profile on the plane does not bound a model that depends on more than distance.
    maxDistance: direct ? 10 : Math.min(cutoff, 10),
    visitLimit: VISIT_LIMITS[!direct ? 'tabulated' : direct.hasLoops ? 'directWithLoops' : 'direct'],
  };
}

/** The kernel of a material without maps. */
export class ProfileKernel implements Kernel {
  readonly defines = {};
  readonly uniforms: Uniforms;
  readonly farFieldPeak: number;
  private readonly tables: DataTexture;

  /** `spacing` is in units of the model's size, which is `scale` mm. */
  constructor(
    private readonly direct: Model | undefined,
    readonly profile: RadialProfile,
    readonly spacing: number,
    readonly scale: number,
  ) {
    const { tables, rows, nearFieldTotal, nearFieldRadius, rings, cutoffRadius, farFieldPeak } = splitProfile(
      profile,
      spacing * scale,
      scale,
    );
    this.farFieldPeak = farFieldPeak;
    this.tables = dataTexture(tables, TABLE_COLUMNS);
    this.uniforms = {
      kernelTables: this.tables,
      tableRows: rows,
      nearField: nearFieldTotal,
      nearFieldRadius: nearFieldRadius * spacing,
      nearFieldRings: rings.flatMap((ring) => NEAR_FIELD_RING.pack(ring)),
      mmPerUnit: scale,
      ...gatherLimits(direct, cutoffRadius * spacing),
    };
  }

  shader(epsilon: number, isOccluded: boolean): Shader {
    return gatherShader(this.direct, epsilon, isOccluded, this.defines);
  }

  dispose(): void {
    this.tables.dispose();
  }
}
