import type { CloudScene } from '../../../core/job/job';
import { pixelAngle } from '../../../core/session/camera';
import { Derived, dispose } from '../gpu/derived';
import { diagnosticUniforms } from '../gpu/diagnostics';
import { RenderTargetCache } from '../gpu/render-target-cache';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { EnvironmentLight } from '../lighting/environment';
import type { Pipeline, Slice } from '../pipeline';
import { cameraUniforms, perspective } from '../view-matrices';
import { CloudTargets } from './cloud-targets';
import { GpuGeometry } from './gpu-geometry';
import { Illumination } from './illumination';
import { Integrator } from './integrator';

/** While occlusion is gathered, a picture is drawn each time its directions have grown this much. */
const OCCLUSION_GROWTH = 4;
const PREVIEW_DIRECTIONS = 8;

/** The hierarchical integration of Jensen and Buhler (2002), on the GPU as in Bitterli (2013). */
export class CloudPipeline implements Pipeline<CloudScene> {
  private readonly geometry = new Derived<GpuGeometry>(dispose);
  private readonly illumination = new Derived<Illumination>(dispose);
  private readonly light: EnvironmentLight;
  private readonly integrator: Integrator;
  private readonly targetCache: RenderTargetCache<CloudTargets>;

  constructor(private readonly gpu: Gpu) {
    this.light = new EnvironmentLight(gpu);
    this.integrator = new Integrator(gpu, this.light);
    this.targetCache = new RenderTargetCache(gpu, (size) => new CloudTargets(size));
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
    for (const resource of [this.geometry, this.illumination, this.integrator, this.light, this.targetCache])
      resource.dispose();
  }

  private async *draw(
    scene: CloudScene,
    geometry: GpuGeometry,
    illumination: Illumination,
    sliceMs: number,
  ): AsyncGenerator<Slice> {
    const frame = this.targetCache.of(scene);
    const uniforms = {
      ...illumination.uniformsFor(scene),
      ...cameraUniforms(scene),
      ...diagnosticUniforms(scene),
      pixelAngle: pixelAngle(scene.camera, scene.height),
    };
    const slices =
      scene.cloud.display === 'irradiance'
        ? this.drawDots(scene, geometry, uniforms, frame)
        : this.integrator.integrate(
            scene,
            { geometry, uniforms, version: illumination.version, irradiance: illumination.irradiance },
            frame,
            sliceMs,
          );
    for await (const slice of slices) {
      if (slice.picture) this.targetCache.shown = frame;
      yield slice;
    }
  }

  private async *drawDots(
    scene: CloudScene,
    geometry: GpuGeometry,
    lit: Uniforms,
    { dots }: CloudTargets,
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
}
