import type { DataTexture } from 'three';
import {
  KNOTS,
  LOG_STEP,
  PROFILE_RADII,
  type RadialProfile,
  SMALLEST_RADIUS,
} from '../../../core/optics/profile';
import type { ModelSphereScene } from '../../../core/scene';
import { CHORD_BINS, chordEdges } from '../../../core/sphere/chords';
import { rounds } from '../../../core/sphere/rounds';
import { Derived, dispose } from '../gpu/derived';
import { Frames } from '../gpu/frames';
import type { Gpu } from '../gpu/gpu';
import { StripRunner } from '../gpu/strips';
import { dataTexture } from '../gpu/textures';
import { StageLight } from '../lighting/environment';
import { directModel, incidenceUniforms, profileOf, profileWarnings } from '../model/bound-profile';
import type { Pipeline, Slice } from '../pipeline';
import { cameraUniforms } from '../view-matrices';
import { SphereFrame } from './sphere-frame';

/** Samples in one pass. A model with loops of its own must stay within what a driver allows one pixel. */
const [LARGEST_ROUND, LARGEST_ROUND_WITH_LOOPS] = [64, 2];

/** A model's integral over the sphere by Monte Carlo: section 3.5 of Bitterli (2013), with importance sampling. */
export class ModelSpherePipeline implements Pipeline<ModelSphereScene> {
  private readonly profile = new Derived<Promise<RadialProfile>>();
  private readonly table = new Derived<DataTexture>(dispose);
  private readonly edges = new Derived<DataTexture>(dispose);
  private readonly light: StageLight;
  private readonly strips: StripRunner;
  private readonly frames: Frames<SphereFrame>;

  constructor(private readonly gpu: Gpu) {
    this.light = new StageLight(gpu);
    this.strips = new StripRunner(gpu);
    this.frames = new Frames(gpu, (size) => new SphereFrame(size, 1));
  }

  async *render(scene: ModelSphereScene, sliceMs: number): AsyncGenerator<Slice> {
    const { bound, scale, sphere } = scene;
    const frame = this.frames.of(scene);
    const profile = await profileOf(this.gpu, this.profile, bound);
    const guide = sphere.sampling === 'importance' ? profile : undefined;
    const model = directModel(bound);
    const shader = {
      fragment: 'sphere/model.frag',
      defines: { DIRECT: model !== undefined, CHORD_BINS, KNOTS, LOG_STEP, SMALLEST_RADIUS },
      model,
    };
    const stage = { ...this.light.uniformsFor(scene), ...cameraUniforms(scene) };
    const uniforms = {
      ...stage,
      ...incidenceUniforms(bound, scene),
      profile: this.table.get([profile], () =>
        texelsOf(KNOTS, (knot, c) => profile.at(PROFILE_RADII[knot], Math.min(c, 2))),
      ),
      chordEdges: this.edges.get([guide, scale], () => {
        const edges = chordEdges(guide, scale);
        return texelsOf(edges.length, (edge) => edges[edge]);
      }),
      diameter: scale,
      seed: sphere.seed,
    };

    const { state } = frame;
    for (const [firstSample, sampleCount] of rounds(
      sphere.modelSamples,
      model?.hasLoops ? LARGEST_ROUND_WITH_LOOPS : LARGEST_ROUND,
    )) {
      const round = { ...uniforms, firstSample, sampleCount, earlier: state.front.texture };
      for await (const done of this.strips.run(
        shader,
        round,
        [state.back, state.front],
        sliceMs,
        sampleCount,
      )) {
        if (done < 1) yield { progress: (firstSample + done * sampleCount) / sphere.modelSamples };
      }
      state.swap();
      this.frames.shown = frame;
      const samples = firstSample + sampleCount;
      const picture = frame.resolve(this.gpu, stage, state.front.texture, samples);
      yield {
        progress: samples / sphere.modelSamples,
        picture,
        warnings: profileWarnings(bound, profile, scale),
      };
    }
  }

  dispose(): void {
    for (const resource of [this.table, this.edges, this.light, this.frames]) resource.dispose();
  }
}

function texelsOf(count: number, valueAt: (texel: number, channel: number) => number): DataTexture {
  return dataTexture(Float32Array.from({ length: 4 * count }, (_, at) => valueAt(at >> 2, at % 4)));
}
