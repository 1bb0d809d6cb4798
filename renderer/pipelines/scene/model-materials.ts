import type { DataTexture } from 'three';
import { MODEL_MEDIUM } from '../../../core/gpu-layout/scattering';
import type { RenderJob } from '../../../core/job/job';
import { MIN_MEAN_FREE_PATH_SCALE } from '../../../core/maps/map';
import { REFLECTANCE_LEVELS } from '../../../core/maps/reflectance-levels';
import { fresnelMoments, meanTransmittance } from '../../../core/optics/fresnel';
import type { Material } from '../../../core/optics/material';
import { PROFILE_RADII, RadialProfile } from '../../../core/optics/profile';
import { grey, type Rgb } from '../../../core/optics/rgb';
import { chordInverseCdf } from '../../../core/sphere/chords';
import type { Gpu } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { dataTexture } from '../gpu/textures';
import { type Bssrdf, directModel, modelInputs, profileOf, profileWarnings } from '../model/bssrdf-profile';
import { modelUniforms } from '../model/evaluate';
import { InMedium } from '../model/in-medium';
import { type Level, levelsOf } from '../model/model-levels';
import { PROFILE_DEFINES, profileTexels } from '../model/profile-texels';
import type { SampledModel } from '../model/sampled-profile';

/** Under a mean free path map, distances are sampled from one table for each halving of the scale. */
const SCALE_OCTAVES = Math.round(-Math.log2(MIN_MEAN_FREE_PATH_SCALE)) + 1;

/** One material's caches from picture to picture. */
class ModelMaterial {
  readonly inMedium: InMedium;
  readonly profile = new Memo<Promise<RadialProfile>>();
  readonly levels = new Memo<Promise<Level[]>>();
  readonly blocks = new Memo<Float32Array[]>();

  constructor(gpu: Gpu) {
    this.inMedium = new InMedium(gpu);
  }
}

/**
 * The selected model in the medium of each `model` material, for shaders/path-tracer/bssrdf-sampling.glsl. The texture
 * starts with the address of each material's blocks. A block is a MODEL_MEDIUM and a profile: first the material's own,
 * and then, if it has a colour map, one for each level of reflectance.
 */
export class ModelMaterials {
  /** Materials that share a medium and kinds of maps share their tables. */
  private kept = new Map<string, ModelMaterial>();
  private readonly texture = new Memo<DataTexture>(dispose);

  constructor(private readonly gpu: Gpu) {}

  /** Sampled distances go up to `maxDistance`, in mm. */
  async of({ world, objectMaps }: RenderJob, shared: Bssrdf, maxDistance: number): Promise<SampledModel> {
    const { gpu } = this;
    const kept = new Map<string, ModelMaterial>();
    const [blocksOf, warnings] = [new Map<number, Float32Array[]>(), new Set<string>()];
    for (const index of new Set(world.objects.map(({ material }) => material))) {
      const { kind, medium } = world.materials[index];
      if (kind !== 'model') continue;
      const maps = objectMaps.filter((_, object) => world.objects[object].material === index);
      const hasColor = maps.some(({ color }) => color);
      const octaves = maps.some(({ meanFreePath }) => meanFreePath) ? SCALE_OCTAVES : 1;
      const key = JSON.stringify([medium, hasColor, octaves]);
      const caches = kept.get(key) ?? this.kept.get(key) ?? new ModelMaterial(gpu);
      kept.set(key, caches);

      const bssrdf = await caches.inMedium.of(shared, medium);
      const profile = await profileOf(gpu, caches.profile, bssrdf);
      const levels = hasColor
        ? await caches.levels.get(modelInputs(bssrdf), () => allLevels(gpu, bssrdf))
        : [];
      const own = { medium: bssrdf.material, profile, reflectance: grey(1) };
      const blocks = caches.blocks.get([profile, maxDistance, bssrdf.material.ior], () =>
        [own, ...levels].map((level) => blockOf(level, octaves, maxDistance)),
      );
      blocksOf.set(index, blocks);
      for (const warning of profileWarnings(bssrdf, profile, maxDistance)) warnings.add(warning);
    }
    this.kept = kept;

    const byMaterial = world.materials.map((_, index) => blocksOf.get(index));
    const model = directModel(shared);
    return {
      model,
      uniforms: {
        ...('model' in shared && modelUniforms(shared)),
        profiles: this.texture.get(byMaterial, () => textureOf(byMaterial)),
      },
      defines: { EVALUATE_MODEL: model !== undefined, ...PROFILE_DEFINES },
      warnings: [...warnings],
    };
  }

  dispose(): void {
    this.texture.dispose();
  }
}

async function allLevels(gpu: Gpu, bssrdf: Bssrdf): Promise<Level[]> {
  const levels = await levelsOf(gpu, bssrdf);
  return Promise.all(Array.from({ length: REFLECTANCE_LEVELS }, (_, level) => levels.at(grey(level))));
}

function blockOf(
  { medium, profile, reflectance }: Level,
  octaves: number,
  maxDistance: number,
): Float32Array {
  const chordTables = Array.from({ length: octaves }, (_, octave) => {
    const narrowed = (knot: number, c: number): number => profile.at(2 ** octave * PROFILE_RADII[knot], c);
    return chordInverseCdf(octave === 0 ? profile : new RadialProfile(narrowed), maxDistance);
  });
  const knots = profileTexels(profile, chordTables);
  const block = new Float32Array(MODEL_MEDIUM.stride + knots.length);
  block.set(mediumRecord(medium, reflectance));
  block.set(knots, MODEL_MEDIUM.stride);
  return block;
}

function mediumRecord(medium: Material, reflectance: Rgb): number[] {
  const { ior } = medium;
  return MODEL_MEDIUM.pack({
    ...medium,
    reflectance,
    meanTransmittance: meanTransmittance(ior),
    fresnelMoments: fresnelMoments(ior),
  });
}

function textureOf(byMaterial: (Float32Array[] | undefined)[]): DataTexture {
  const distinct = [...new Set(byMaterial)].filter((blocks) => blocks !== undefined);
  const size = distinct.flat().reduce((sum, block) => sum + block.length, 4 * byMaterial.length);
  const texels = new Float32Array(size);
  let at = 4 * byMaterial.length;
  for (const blocks of distinct) {
    for (const [index, own] of byMaterial.entries()) if (own === blocks) texels[4 * index] = at / 4;
    for (const block of blocks) {
      texels.set(block, at);
      at += block.length;
    }
  }
  return dataTexture(texels);
}
