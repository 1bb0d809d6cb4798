import type { Texture, WebGLRenderTarget } from 'three';
import { length } from '../../../core/geometry/vector';
import type { RadialProfile } from '../../../core/optics/profile';
import type { CloudScene } from '../../../core/job/job';
import { usesEnvironment } from '../../../core/session/lighting';
import { Coat } from '../brdf/coat';
import { Derived, dispose } from '../gpu/derived';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { ResumablePass } from '../gpu/resumable-pass';
import type { EnvironmentLight } from '../lighting/environment';
import { AuditCache } from '../model/audit';
import { directModel, incidenceUniforms, profileOf, profileWarnings } from '../model/bound-profile';
import { mapYields, type Slice } from '../pipeline';
import { cameraUniforms, perspective, shiftOfSample } from '../view-matrices';
import { CloudAudit } from './cloud-audit';
import { type CloudTargets, cloudGBufferUniforms } from './cloud-targets';
import type { GpuGeometry } from './gpu-geometry';
import { Kernel } from './kernel';
import { SingleScattering } from './single-scattering';
import { VertexGather } from './vertex-gather';

/** A later sample gathers only at edges, and costs about this much of the first. */
const LATER_SAMPLE_COST = 0.15;

/** Further than the near plane, which would cut the surface open. */
const NEAREST_DEPTH = 0.01;

export interface Lit {
  geometry: GpuGeometry;
  uniforms: Uniforms;
  /** Changes when the light on the points does. */
  version: unknown;
  /** What enters at each point. */
  irradiance: WebGLRenderTarget;
}

/** One picture's work. */
interface Job extends Lit {
  scene: CloudScene;
  frame: CloudTargets;
  shader: Shader;
  sliceMs: number;
}

/** One sample of every pixel: what it sees, and the light gathered there. */
interface Sample {
  seen: Texture[];
  sums: Texture;
}

/** From a lit cloud to radiance. */
export class Integrator {
  private readonly profile = new Derived<Promise<RadialProfile>>();
  private readonly kernel = new Derived<Kernel>(dispose);
  private readonly vertexGather = new Derived<VertexGather | undefined>((each) => each?.dispose());
  /** Counts the pictures in a row that differed in nothing but their view. */
  private readonly views = new Derived<{ count: number }>();
  private readonly audited = new AuditCache();
  private readonly audit: CloudAudit;
  private readonly singleScattering: SingleScattering;
  private readonly coat: Coat;
  private readonly passes: ResumablePass;

  constructor(
    private readonly gpu: Gpu,
    light: EnvironmentLight,
  ) {
    this.audit = new CloudAudit(gpu);
    this.singleScattering = new SingleScattering(gpu, light);
    this.coat = new Coat(gpu, light);
    this.passes = new ResumablePass(gpu);
  }

  async *integrate(scene: CloudScene, lit: Lit, frame: CloudTargets, sliceMs: number): AsyncGenerator<Slice> {
    const { bound, scale, cloud, lighting } = scene;
    const { spacing } = lit.geometry.cloud.uniforms;
    const profile = await profileOf(this.gpu, this.profile, bound);
    const kernel = this.kernel.get(
      [profile, spacing, scale],
      () => new Kernel(directModel(bound), profile, spacing, scale),
    );
    const uniforms = {
      ...lit.uniforms,
      ...kernel.uniforms,
      ...incidenceUniforms(bound, scene),
      epsilon: cloud.epsilon,
    };
    const shader = kernel.shader(cloud.epsilon, lighting.mode === 'occluded');
    const job = { ...lit, uniforms, scene, frame, shader, sliceMs };
    const singleScattering = this.singleScattering.passFor(scene);
    const cost = (count: number): number =>
      count < 1 || singleScattering ? count : 1 + LATER_SAMPLE_COST * (count - 1);
    const at = (count: number): Slice => ({ progress: cost(count) / cost(cloud.samples) });

    const audited = { bound, kernel, uniforms, cloud: lit.geometry.cloud, irradiance: lit.irradiance };
    const audit = this.audited.warnings(scene, [lit.version, kernel], () => this.audit.run(audited, sliceMs));
    const warnings = [...profileWarnings(bound, profile, scale), ...(yield* mapYields(audit, () => at(0)))];

    const vertices = yield* mapYields(this.gatherAtVertices(job, kernel), (done) =>
      at(singleScattering ? 0 : done),
    );
    for (let sampleIndex = 0; sampleIndex < cloud.samples; sampleIndex++) {
      const { seen, sums } = vertices
        ? await this.blend(job, vertices, sampleIndex)
        : yield* mapYields(this.gatherAtPixels(job, sampleIndex), (done) =>
            at(sampleIndex + (singleScattering ? 0 : done)),
          );
      const sample = { ...uniforms, ...cloudGBufferUniforms('seen', seen), sampleIndex };
      if (singleScattering) {
        const targets = [frame.singleScattering, frame.scratch];
        const passes = this.passes.run(
          singleScattering.shader,
          { ...sample, ...singleScattering.uniforms },
          targets,
          sliceMs,
        );
        yield* mapYields(passes, (done) => at(sampleIndex + done));
      }
      const coated = { ...sample, ...cameraUniforms(scene, shiftOfSample(sampleIndex)), seed: cloud.seed };
      for await (const _ of this.coat.onCloud(scene, coated, sliceMs)) yield at(sampleIndex);

      const defines = {
        PLAIN_DIRECTIONAL_LIGHT: lighting.mode === 'directional',
        ADDS_NEAR_FIELD: vertices !== undefined && lighting.mode !== 'occluded',
        HAS_EXTRA_TERMS:
          usesEnvironment(lighting) || singleScattering !== undefined || scene.coat !== undefined,
      };
      const mean = {
        ...sample,
        ...this.coat.uniforms,
        sums,
        singleScattering: singleScattering ? frame.singleScattering.texture : null,
        hasSingleScattering: singleScattering !== undefined,
        previous: frame.picture.front.texture,
      };
      this.gpu.draw({ fragment: 'cloud/accumulate.frag', defines }, mean, frame.picture.back);
      frame.picture.swap();
      yield { ...at(sampleIndex + 1), picture: frame.picture.front, warnings };
    }
  }

  dispose(): void {
    for (const resource of [this.kernel, this.vertexGather, this.audit, this.singleScattering, this.coat])
      resource.dispose();
  }

  /** Returns the vertices' light if this picture is to use it. While only the camera moves, each preview gathers one slice more. */
  private async *gatherAtVertices(
    { scene, geometry, version, shader, uniforms, sliceMs }: Job,
    kernel: Kernel,
  ): AsyncGenerator<number, VertexGather | undefined> {
    const { fineMesh } = geometry.source;
    const vertices = this.vertexGather.get(
      [fineMesh],
      () => fineMesh && new VertexGather(this.gpu, fineMesh),
    );
    if (!vertices || shader.model || scene.cloud.epsilon === 0 || scene.gathersAtPixels) return undefined;
    const inputs = [version, kernel, scene.cloud.epsilon];
    const isOrbiting = ++this.views.get(inputs, () => ({ count: 0 })).count > 1 && scene.isPreview;
    const isNeeded = vertices.suits(scene, geometry.cloud.uniforms.spacing);
    if (!isNeeded && !isOrbiting) return undefined;
    for await (const done of vertices.gather(inputs, shader, uniforms, sliceMs)) {
      if (!isNeeded) return undefined;
      yield done;
    }
    return vertices;
  }

  private async blend(
    { scene, frame, geometry }: Job,
    vertices: VertexGather,
    sampleIndex: number,
  ): Promise<Sample> {
    const cullBackFaces = mayCullBackFaces(scene, geometry);
    this.gpu.draw(
      {
        vertex: 'cloud/fine-mesh.vert',
        fragment: 'cloud/g-buffer.frag',
        defines: { INTERPOLATES_GATHER: true },
        cullBackFaces,
      },
      { ...vertices.uniforms, worldToClip: perspective(scene.camera, scene, shiftOfSample(sampleIndex)) },
      frame.blended,
      { geometry: vertices.triangles, clear: true },
    );
    if (sampleIndex > 0) await this.gpu.finish();
    const [positions, normals, sums] = frame.blended.textures;
    return { seen: [positions, normals], sums };
  }

  private async *gatherAtPixels(job: Job, sampleIndex: number): AsyncGenerator<number, Sample> {
    const { scene, frame, geometry } = job;
    const hasFirst = sampleIndex > 0;
    const { seen, irradiance, sums, view } = hasFirst ? frame.later : frame.first;
    const worldToClip = perspective(scene.camera, scene, shiftOfSample(sampleIndex));
    const cullBackFaces = mayCullBackFaces(scene, geometry);
    view.get([geometry, cullBackFaces, ...worldToClip.elements], () =>
      this.gpu.draw(
        {
          vertex: 'cloud/mesh.vert',
          fragment: 'cloud/g-buffer.frag',
          defines: { INTERPOLATES_GATHER: false },
          cullBackFaces,
        },
        { worldToClip },
        seen,
        { geometry: geometry.triangles, clear: true },
      ),
    );
    const uniforms = { ...job.uniforms, sampleIndex };
    this.gpu.draw(
      {
        fragment: 'cloud/near-field-irradiance.frag',
        defines: { PLAIN_DIRECTIONAL_LIGHT: scene.lighting.mode === 'directional' },
      },
      { ...uniforms, ...cloudGBufferUniforms('seen', seen.textures) },
      irradiance,
    );
    await this.gpu.finish();

    const { first } = frame;
    const gather = {
      ...uniforms,
      ...cloudGBufferUniforms('seen', [...seen.textures, irradiance.texture]),
      ...cloudGBufferUniforms('first', [...first.seen.textures, first.irradiance.texture]),
      hasFirst,
      previous: hasFirst ? first.sums.texture : null,
    };
    for await (const done of this.passes.run(
      job.shader,
      gather,
      [sums, frame.scratch],
      job.sliceMs,
      hasFirst,
    ))
      if (done < 1) yield done;
    return { seen: seen.textures, sums: sums.texture };
  }
}

/** That halves the triangles. From outside, a solid's inside shows only through its holes, which a preview does without. */
function mayCullBackFaces(
  { isPreview, camera }: CloudScene,
  { source: { mesh }, radius }: GpuGeometry,
): boolean {
  return (
    (mesh.closed || (mesh.solid && isPreview === true)) && length(camera.position) > radius + NEAREST_DEPTH
  );
}
