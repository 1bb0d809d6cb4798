import type { WebGLRenderTarget } from 'three';
import type { CloudScene } from '../../../core/bridge';
import type { RadialProfile } from '../../../core/optics/profile';
import { Derived, dispose } from '../gpu/derived';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { tabulateProfile } from '../model/evaluate';
import type { Pipeline, Size, Slice } from '../pipeline';
import { perspective, pixelAngle } from '../view-matrices';
import { Frame } from './frame';
import { Gatherer } from './gather';
import { GpuGeometry } from './gpu-geometry';
import { Illumination } from './illumination';
import { Kernel } from './kernel';

/** For a model that depends on the light's direction, the tables hold its profile under this typical angle. */
const TYPICAL_THETA = 45;
/** A later sample gathers only at edges, and costs about this much of the first. */
const LATER_SAMPLE_COST = 0.15;

/** The hierarchical integration of Jensen and Buhler (2002), on the GPU as in Bitterli (2013). */
export class CloudPipeline implements Pipeline<CloudScene> {
  private readonly geometry = new Derived<GpuGeometry>(dispose);
  private readonly illumination = new Derived<Illumination>(dispose);
  private readonly profile = new Derived<Promise<RadialProfile>>();
  private readonly kernel = new Derived<Kernel>(dispose);
  private readonly gatherer: Gatherer;
  /** The one that holds the latest picture, and one more: a preview and its full picture take turns. */
  private frames: Frame[] = [];
  private shown?: Frame;

  constructor(private readonly gpu: Gpu) {
    this.gatherer = new Gatherer(gpu);
  }

  async *render(scene: CloudScene, sliceMs: number): AsyncGenerator<Slice> {
    const { gpu } = this;
    const frame = this.frameOf(scene);
    const geometry = this.geometry.get([scene.geometry], () => new GpuGeometry(gpu, scene.geometry));
    const uniforms = {
      ...this.illumination.get([geometry], () => new Illumination(gpu, geometry)).uniformsFor(scene),
      eye: scene.camera.position,
      pixelAngle: pixelAngle(scene.camera, scene.height),
    };
    const slices =
      scene.cloud.display === 'irradiance'
        ? this.drawDots(scene, geometry, uniforms, frame)
        : this.integrate(scene, geometry, uniforms, frame, sliceMs);
    for await (const slice of slices) {
      if (slice.picture) this.shown = frame;
      yield slice;
    }
  }

  dispose(): void {
    for (const resource of [this.geometry, this.illumination, this.kernel, ...this.frames])
      resource.dispose();
  }

  private frameOf({ width, height }: Size): Frame {
    this.gpu.requireSize(Math.max(width, height), 'a picture of this size');
    const known = this.frames.find(({ size }) => size.width === width && size.height === height);
    if (known) return known;
    for (const frame of this.frames) if (frame !== this.shown) frame.dispose();
    const frame = new Frame({ width, height });
    this.frames = this.shown ? [this.shown, frame] : [frame];
    return frame;
  }

  private async kernelOf(
    { bound, scale }: CloudScene,
    { uniforms: { spacing } }: GpuGeometry,
  ): Promise<Kernel> {
    const inputs =
      'table' in bound ? [bound.table] : [bound.model, JSON.stringify([bound.material, bound.parameters])];
    const profile = await this.profile.get(inputs, () => tabulateProfile(this.gpu, bound, TYPICAL_THETA));
    return this.kernel.get([profile, spacing, scale], () => new Kernel(bound, profile, spacing, scale));
  }

  private async *drawDots(
    scene: CloudScene,
    geometry: GpuGeometry,
    lit: Uniforms,
    { dots }: Frame,
  ): AsyncGenerator<Slice> {
    const { gpu } = this;
    const uniforms = { ...lit, worldToClip: perspective(scene.camera, scene) };
    const backdrop = { vertex: 'cloud/mesh.vert', fragment: 'cloud/backdrop.frag' };
    gpu.draw(backdrop, uniforms, dots, { geometry: geometry.triangles, clear: true });
    gpu.draw({ vertex: 'cloud/dots.vert', fragment: 'cloud/dots.frag' }, uniforms, dots, {
      geometry: geometry.dots,
    });
    await gpu.finish();
    yield { progress: 1, picture: dots, warnings: [] };
  }

  private async *integrate(
    scene: CloudScene,
    geometry: GpuGeometry,
    lit: Uniforms,
    frame: Frame,
    sliceMs: number,
  ): AsyncGenerator<Slice> {
    const { gpu } = this;
    const { epsilon, samples, lighting } = scene.cloud;
    const kernel = await this.kernelOf(scene, geometry);
    const shared = { ...lit, ...kernel.uniformsFor(lighting), epsilon };
    const cost = (count: number): number => (count < 1 ? count : 1 + LATER_SAMPLE_COST * (count - 1));

    for (let sampleIndex = 0; sampleIndex < samples; sampleIndex++) {
      const hasFirst = sampleIndex > 0;
      const { seen, sums } = hasFirst ? frame.later : frame.first;
      const worldToClip = perspective(scene.camera, scene, pixelShift(sampleIndex));
      const surface = { vertex: 'cloud/mesh.vert', fragment: 'cloud/surface.frag' };
      gpu.draw(surface, { ...shared, worldToClip, sampleIndex }, seen, {
        geometry: geometry.triangles,
        clear: true,
      });
      await gpu.finish();

      const uniforms = {
        ...shared,
        ...seenUniforms('seen', seen),
        ...seenUniforms('first', frame.first.seen),
        hasFirst,
        firstSums: hasFirst ? frame.first.sums.texture : null,
      };
      for await (const done of this.gatherer.run(
        kernel.shader(epsilon),
        uniforms,
        [sums, frame.scratch],
        sliceMs,
      )) {
        if (done < 1) yield { progress: cost(sampleIndex + done) / cost(samples) };
      }

      const { picture } = frame;
      const mean = { ...uniforms, sums: sums.texture, previous: picture.front.texture, sampleIndex };
      gpu.draw({ fragment: 'cloud/accumulate.frag' }, mean, picture.back);
      picture.swap();
      yield {
        progress: cost(sampleIndex + 1) / cost(samples),
        picture: picture.front,
        warnings: kernel.warnings,
      };
    }
  }
}

function seenUniforms(
  prefix: string,
  { textures: [positions, normals, irradiance] }: WebGLRenderTarget,
): Uniforms {
  return {
    [`${prefix}Positions`]: positions,
    [`${prefix}Normals`]: normals,
    [`${prefix}Irradiance`]: irradiance,
  };
}

/** Roberts' R2 sequence, starting at the pixel's middle. */
function pixelShift(index: number): [number, number] {
  const plastic = 1.324717957244746;
  return [((0.5 + index / plastic) % 1) - 0.5, ((0.5 + index / plastic ** 2) % 1) - 0.5];
}
