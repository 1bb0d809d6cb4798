import { type RayMesh, rayMeshOf } from '../../../core/geometry/ray-mesh';
import type { RadialProfile } from '../../../core/optics/profile';
import { rgb } from '../../../core/optics/rgb';
import type { CloudScene } from '../../../core/scene';
import { pixelAngle } from '../../../core/session/camera';
import { usesEnvironment } from '../../../core/session/lighting';
import { Coat } from '../brdf/coat';
import { Derived, dispose } from '../gpu/derived';
import { Frames } from '../gpu/frames';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { GpuMeshes } from '../gpu/meshes';
import { StripRunner } from '../gpu/strips';
import { StageLight } from '../lighting/environment';
import { directModel, incidenceUniforms, profileOf, profileWarnings } from '../model/bound-profile';
import type { Pipeline, Slice } from '../pipeline';
import { cameraUniforms, perspective, shiftOfSample } from '../view-matrices';
import { Frame, seenUniforms } from './frame';
import { GpuGeometry } from './gpu-geometry';
import { Illumination } from './illumination';
import { Kernel } from './kernel';

/** A later sample gathers only at edges, and costs about this much of the first. */
const LATER_SAMPLE_COST = 0.15;
/** While occlusion is gathered, a picture is drawn each time its directions have grown this much. */
const OCCLUSION_GROWTH = 4;
const PREVIEW_DIRECTIONS = 8;

/** The hierarchical integration of Jensen and Buhler (2002), on the GPU as in Bitterli (2013). */
export class CloudPipeline implements Pipeline<CloudScene> {
  private readonly geometry = new Derived<GpuGeometry>(dispose);
  private readonly rayMesh = new Derived<RayMesh>();
  private readonly meshes = new Derived<GpuMeshes>(dispose);
  private readonly illumination = new Derived<Illumination>(dispose);
  private readonly profile = new Derived<Promise<RadialProfile>>();
  private readonly kernel = new Derived<Kernel>(dispose);
  private readonly light: StageLight;
  private readonly coat: Coat;
  private readonly strips: StripRunner;
  private readonly frames: Frames<Frame>;

  constructor(private readonly gpu: Gpu) {
    this.light = new StageLight(gpu);
    this.coat = new Coat(gpu, this.light);
    this.strips = new StripRunner(gpu);
    this.frames = new Frames(gpu, (size) => new Frame(size));
  }

  async *render(scene: CloudScene, sliceMs: number): AsyncGenerator<Slice> {
    const { gpu } = this;
    const geometry = this.geometry.get([scene.geometry], () => new GpuGeometry(gpu, scene.geometry));
    const illumination = this.illumination.get([geometry], () => new Illumination(gpu, geometry, this.light));
    const occlusion = illumination.occlusionFor(scene);
    if (occlusion && occlusion.count > scene.cloud.directions) occlusion.restart();
    const directions = Math.min(scene.cloud.directions, scene.isPreview ? PREVIEW_DIRECTIONS : Infinity);
    const share = occlusion && occlusion.count < directions ? 0.7 : 0;

    while (occlusion && occlusion.count < directions) {
      const next = scene.showsProgress
        ? Math.min(OCCLUSION_GROWTH * Math.max(occlusion.count, 4), directions)
        : directions;
      const progress = (): number => (share * occlusion.count) / directions;
      for await (const _ of occlusion.gather(next, sliceMs)) yield { progress: progress() };
      if (next === directions) break;
      const early = { ...scene, cloud: { ...scene.cloud, samples: 1 } };
      for await (const slice of this.draw(early, geometry, illumination, sliceMs))
        yield { ...slice, progress: progress() };
    }
    for await (const slice of this.draw(scene, geometry, illumination, sliceMs))
      yield { ...slice, progress: share + (1 - share) * slice.progress };
  }

  dispose(): void {
    for (const resource of [
      this.geometry,
      this.meshes,
      this.illumination,
      this.kernel,
      this.light,
      this.coat,
      this.frames,
    ])
      resource.dispose();
  }

  private async *draw(
    scene: CloudScene,
    geometry: GpuGeometry,
    illumination: Illumination,
    sliceMs: number,
  ): AsyncGenerator<Slice> {
    const frame = this.frames.of(scene);
    const uniforms = {
      ...illumination.uniformsFor(scene),
      ...cameraUniforms(scene),
      pixelAngle: pixelAngle(scene.camera, scene.height),
    };
    const slices =
      scene.cloud.display === 'irradiance'
        ? this.drawDots(scene, geometry, uniforms, frame)
        : this.integrate(scene, geometry, uniforms, frame, sliceMs);
    for await (const slice of slices) {
      if (slice.picture) this.frames.shown = frame;
      yield slice;
    }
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

  /** The pass for unscattered and singly scattered light, if either is wanted. Nothing of a directional light is seen unscattered. */
  private lowOrdersOf({
    cloud,
    lighting,
    material,
    scale,
    geometry: { mesh },
  }: CloudScene): { shader: Shader; uniforms: Uniforms } | undefined {
    const defines = {
      REDUCED_RADIANCE: cloud.reducedRadiance && usesEnvironment(lighting),
      SINGLE_SCATTERING: cloud.singleScattering,
    };
    if (!defines.REDUCED_RADIANCE && !defines.SINGLE_SCATTERING) return undefined;
    const { sigmaA, sigmaS, g } = material;
    const traced = this.rayMesh.get([mesh], () => rayMeshOf(mesh));
    const uniforms = {
      ...this.meshes.get([traced], () => new GpuMeshes(this.gpu, [traced])).uniforms,
      meshNodeCount: traced.nodesWithoutLids,
      ...this.light.samplesOf(lighting.image, cloud.seed).uniforms,
      scattering: rgb((c) => scale * sigmaS[c]),
      extinction: rgb((c) => scale * (sigmaA[c] + sigmaS[c])),
      g,
    };
    return { shader: { fragment: 'cloud/low-orders.frag', defines }, uniforms };
  }

  private async *integrate(
    scene: CloudScene,
    geometry: GpuGeometry,
    lit: Uniforms,
    frame: Frame,
    sliceMs: number,
  ): AsyncGenerator<Slice> {
    const { gpu } = this;
    const { bound, scale, cloud } = scene;
    const { spacing } = geometry.cloud.uniforms;
    const profile = await profileOf(gpu, this.profile, bound);
    const kernel = this.kernel.get(
      [profile, spacing, scale],
      () => new Kernel(directModel(bound), profile, spacing, scale),
    );
    const lowOrders = this.lowOrdersOf(scene);
    const shared = { ...lit, ...kernel.uniforms, ...incidenceUniforms(bound, scene), epsilon: cloud.epsilon };
    const cost = (count: number): number =>
      count < 1 || lowOrders ? count : 1 + LATER_SAMPLE_COST * (count - 1);
    const progressAt = (count: number): number => cost(count) / cost(cloud.samples);

    for (let sampleIndex = 0; sampleIndex < cloud.samples; sampleIndex++) {
      const hasFirst = sampleIndex > 0;
      const { seen, sums } = hasFirst ? frame.later : frame.first;
      const shift = shiftOfSample(sampleIndex);
      const worldToClip = perspective(scene.camera, scene, shift);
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
        sampleIndex,
      };
      const gather = { ...uniforms, hasFirst, firstSums: hasFirst ? frame.first.sums.texture : null };
      for await (const done of this.strips.run(
        kernel.shader(cloud.epsilon, scene.lighting.mode === 'occluded'),
        gather,
        [sums, frame.scratch],
        sliceMs,
        hasFirst,
      )) {
        if (done < 1) yield { progress: progressAt(sampleIndex + (lowOrders ? 0 : done)) };
      }
      if (lowOrders) {
        const strips = this.strips.run(
          lowOrders.shader,
          { ...uniforms, ...lowOrders.uniforms },
          [frame.lowOrders, frame.scratch],
          sliceMs,
        );
        for await (const done of strips) if (done < 1) yield { progress: progressAt(sampleIndex + done) };
      }

      const coated = { ...uniforms, ...cameraUniforms(scene, shift), seed: cloud.seed };
      for await (const _ of this.coat.onCloud(scene, coated, sliceMs))
        yield { progress: progressAt(sampleIndex) };

      const { picture } = frame;
      const mean = {
        ...uniforms,
        ...this.coat.uniforms,
        sums: sums.texture,
        lowOrders: lowOrders ? frame.lowOrders.texture : null,
        hasLowOrders: lowOrders !== undefined,
      };
      gpu.draw(
        { fragment: 'cloud/accumulate.frag' },
        { ...mean, previous: picture.front.texture },
        picture.back,
      );
      picture.swap();
      yield {
        progress: progressAt(sampleIndex + 1),
        picture: picture.front,
        warnings: profileWarnings(bound, profile, scale),
      };
    }
  }
}
