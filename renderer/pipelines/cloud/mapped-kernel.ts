import type { DataTexture } from 'three';
import { NEAR_FIELD_RING } from '../../../core/gpu-layout/scattering';
import type { RenderJob } from '../../../core/job/job';
import type { Model } from '../../../core/language/model';
import { ANCHORS, MAX_SCALE_LEVELS, scaleLevelsOf } from '../../../core/maps/anchors';
import { REFLECTANCE_LEVELS } from '../../../core/maps/reflectance-levels';
import { splitProfile, type SplitProfile, TABLE_COLUMNS } from '../../../core/optics/near-field';
import type { RadialProfile } from '../../../core/optics/profile';
import { CHANNELS, grey, rgb } from '../../../core/optics/rgb';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import type { Defines } from '../gpu/shader-source';
import { dataTexture } from '../gpu/textures';
import { type Bssrdf, directModel } from '../model/bssrdf-profile';
import { type Anchored, byChannel, ModelAnchors } from '../model/model-anchors';
import type { Level, ModelLevels } from '../model/model-levels';
import { gatherLimits, gatherShader, type Kernel, type ProfileKernel } from './kernel';

/** A cell of a table is three texels, one for each channel, and a texel holds the four anchors. */
const ROW_TEXELS = CHANNELS.length * TABLE_COLUMNS;
const ROW_FLOATS = 4 * ROW_TEXELS;
/** The medium itself is tabulated this many times for each level of reflectance. */
const MEDIA_PER_LEVEL = 8;
/** Tables take milliseconds each, so while a slider moves they are made for no more mean free paths than this. */
const PREVIEW_SCALE_LEVELS = 4;

/** The tables of a `ProfileKernel` for each anchor and each scale level, per unit of reflectance. */
class MappedKernel implements Kernel {
  readonly defines: Defines = {
    MAPPED: true,
    MEDIA_PER_LEVEL,
    MAX_SCALE_LEVELS,
  };
  readonly uniforms: Uniforms;
  private readonly tables: DataTexture;

  constructor(
    private readonly direct: Model | undefined,
    { levels, places, anchors }: Anchored,
    scaleLevels: number[],
    { spacing, scale }: ProfileKernel,
  ) {
    // A shorter mean free path is the same profile on a larger object.
    const splits = scaleLevels.map((meanFreePathScale) => {
      const size = scale / meanFreePathScale;
      const known = new Map<RadialProfile, SplitProfile>();
      for (const { profile } of anchors)
        if (!known.has(profile)) known.set(profile, splitProfile(profile, spacing * size, size));
      return anchors.flatMap(({ profile }) => known.get(profile) ?? []);
    });
    const totals = anchors.map(({ profile }) => profile.total());
    const perReflectance = (valueAt: (anchor: number, c: number) => number): number[] =>
      byChannel((anchor, c) => valueAt(anchor, c) / anchors[anchor].reflectance[c]);
    const byScaleLevel = (valuesOf: (split: SplitProfile[]) => number[]): number[] =>
      Array.from({ length: MAX_SCALE_LEVELS }, (_, k) =>
        valuesOf(splits[Math.min(k, splits.length - 1)]),
      ).flat();

    this.tables = dataTexture(packTables(levels, anchors, splits), ROW_TEXELS);
    const cutoffRadius = Math.max(...splits[0].map((split) => split.cutoffRadius));
    this.uniforms = {
      ...gatherLimits(direct, cutoffRadius * spacing),
      kernelTables: this.tables,
      tableTexelSize: [1 / ROW_TEXELS, 1 / this.tables.image.height],
      tableRows: splits[0][0].rows,
      mmPerUnit: scale,
      ownReflectance: levels.ownReflectance,
      largestScale: scaleLevels[0],
      scaleLevelStep: Math.log2(scaleLevels[0] / (scaleLevels.at(1) ?? 1e-9)),
      scaleLevelCount: scaleLevels.length,
      anchorLevels: byChannel((anchor, c) => places[anchor][c]),
      anchorTotals: perReflectance((anchor, c) => totals[anchor][c]),
      farFieldTotals: byScaleLevel((split) =>
        perReflectance((anchor, c) => totals[anchor][c] - split[anchor].nearFieldTotal[c]),
      ),
      nearFieldRadii: byScaleLevel((split) => split.map(({ nearFieldRadius }) => nearFieldRadius * spacing)),
    };
  }

  shader(epsilon: number, isOccluded: boolean): Shader {
    return { ...gatherShader(this.direct, epsilon, isOccluded, this.defines), copiesUniforms: true };
  }

  dispose(): void {
    this.tables.dispose();
  }
}

/**
 * The first row has three texels for each medium: its σa, its σs and its total reflectance. Then each
 * scale level has a row with the anchors' rings, and then the rows of its tables.
 */
function packTables(levels: ModelLevels, anchors: Level[], splits: SplitProfile[][]): Float32Array {
  const cells = splits[0][0].tables.length / 4;
  const blockFloats = ROW_FLOATS * (1 + cells / TABLE_COLUMNS);
  const floats = new Float32Array(ROW_FLOATS + splits.length * blockFloats);
  for (let k = 0; k <= MEDIA_PER_LEVEL * (REFLECTANCE_LEVELS - 1); k++) {
    const { medium, reflectance } = levels.mediumAt(grey(k / MEDIA_PER_LEVEL));
    floats.set(
      [medium.sigmaA, medium.sigmaS, reflectance].flatMap((texel) => [...texel, 0]),
      12 * k,
    );
  }
  for (const [k, split] of splits.entries()) {
    const start = ROW_FLOATS + k * blockFloats;
    floats.set(
      split.flatMap(({ rings }) => rings.flatMap((ring) => NEAR_FIELD_RING.pack(ring))),
      start,
    );
    for (const [anchor, { tables }] of split.entries()) {
      const gain = rgb((c) => 1 / anchors[anchor].reflectance[c]);
      for (let cell = 0, at = start + ROW_FLOATS + anchor; cell < cells; cell++)
        for (let c = 0; c < 3; c++, at += ANCHORS) floats[at] = gain[c] * tables[4 * cell + c];
    }
  }
  return floats;
}

/** Keeps the kernel of one mesh under its maps. */
export class MappedKernels {
  private readonly anchors: ModelAnchors;
  /** For finished pictures, and for previews under a mean free path map. */
  private readonly kept = [MAX_SCALE_LEVELS, PREVIEW_SCALE_LEVELS].map((maxCount) => ({
    maxCount,
    scaleLevels: new Memo<number[]>(),
    kernel: new Memo<MappedKernel>(dispose),
  }));

  constructor(gpu: Gpu) {
    this.anchors = new ModelAnchors(gpu);
  }

  /** Returns `plain`, the kernel of the material itself, if no map varies the medium. */
  async of(
    bssrdf: Bssrdf,
    plain: ProfileKernel,
    { maps: { color, meanFreePath }, isPreview }: Pick<RenderJob, 'maps' | 'isPreview'>,
    vertexColors?: Float32Array,
  ): Promise<Kernel> {
    if (!color && !meanFreePath) return plain;
    const anchored = await this.anchors.of(bssrdf, plain.profile, { color, isPreview, vertexColors });
    const kept = this.kept[isPreview && meanFreePath ? 1 : 0];
    const scaleLevels = kept.scaleLevels.get([meanFreePath], () =>
      scaleLevelsOf(meanFreePath, kept.maxCount),
    );
    return kept.kernel.get(
      [anchored, plain, scaleLevels],
      () => new MappedKernel(directModel(bssrdf), anchored, scaleLevels, plain),
    );
  }

  dispose(): void {
    for (const { kernel } of this.kept) kernel.dispose();
  }
}
