import { BufferAttribute, BufferGeometry, type DataTexture, type WebGLRenderTarget } from 'three';
import { MAX_EDGE_LENGTH, type ShadingMesh } from '../../../core/geometry/shading-mesh';
import { length, type Vec3 } from '../../../core/geometry/vector';
import { VERTEX_PART } from '../../../core/gpu-layout/scattering';
import type { CloudJob } from '../../../core/job/job';
import { sameValue } from '../../../core/same-value';
import { pixelAngle } from '../../../core/session/camera';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { Memo } from '../gpu/memo';
import { ResumablePass } from '../gpu/resumable-pass';
import {
  DATA_TEXTURE_WIDTH,
  dataTexture,
  dataTextureRows,
  directionTexture,
  floatTarget,
} from '../gpu/textures';
import { cloudGBufferUniforms } from './cloud-targets';

/**
 * A final picture interpolates between vertices only if that divides the work by MIN_SAVING or more, and no edge of the
 * finest tessellation is longer than MAX_EDGE_PIXELS.
 */
const [MIN_SAVING, MAX_EDGE_PIXELS] = [1.5, 14];

interface Gathering {
  eye?: Vec3;
  /** The vertices that `eye` may see, and then the others. Without an eye there is one part. */
  parts: AsyncGenerator<number>[];
}

/**
 * Gathers at the vertices of the shading mesh. A tabulated model's result is view-independent, so one gather serves
 * every camera.
 */
export class VertexGather {
  readonly triangles = new BufferGeometry();
  private readonly positions: DataTexture;
  private readonly normals: DataTexture;
  private readonly sums: WebGLRenderTarget;
  private readonly passes: ResumablePass;
  private readonly gathering = new Memo<Gathering>(({ parts }) => {
    for (const steps of parts) void steps.return(0);
  });
  private rest?: AsyncGenerator<number>;

  /** Under a colour map the sums are kept for each anchor, in three more targets. */
  constructor(
    gpu: Gpu,
    { positions, normals, indices }: ShadingMesh,
    readonly keepsAnchors: boolean,
  ) {
    this.triangles.setIndex(new BufferAttribute(indices, 1));
    this.positions = dataTexture(positions);
    this.normals = directionTexture(normals);
    this.sums = floatTarget(DATA_TEXTURE_WIDTH, dataTextureRows(positions.length / 4), {
      count: keepsAnchors ? 4 : 1,
    });
    this.passes = new ResumablePass(gpu);
  }

  /** The uniforms of shaders/cloud/shading-mesh.vert.glsl. */
  get uniforms(): Uniforms {
    const [vertexSums, ...vertexAnchors] = this.sums.textures;
    return { vertexPositions: this.positions, vertexNormals: this.normals, vertexSums, vertexAnchors };
  }

  /**
   * Whether gathering at vertices is faster than at pixels, and as good. Only the job decides, so every run chooses
   * alike.
   */
  suits({ camera, width, height, geometry, lighting }: CloudJob, spacing: number): boolean {
    // Occlusion would be interpolated too, which blurs it.
    if (lighting.mode === 'occluded') return false;
    const pixel = pixelAngle(camera, height) * length(camera.position);
    // A convex body shows a quarter of its area, on average.
    const covered = Math.min((geometry.cloud.areas.length * spacing ** 2) / 4 / pixel ** 2, width * height);
    return (
      covered > MIN_SAVING * this.sums.width * this.sums.height &&
      MAX_EDGE_LENGTH * spacing < MAX_EDGE_PIXELS * pixel
    );
  }

  /**
   * Resumes the last gather with the same `inputs`, and yields the fraction done. A finished gather returns at once.
   * Given an `eye`, it leaves out the vertices whose triangles all face away from it, until another view needs them.
   */
  async *gather(
    inputs: unknown[],
    shader: Shader,
    uniforms: Uniforms,
    eye: Vec3 | undefined,
    sliceMs: number,
  ): AsyncGenerator<number> {
    const gathering = this.gathering.get(inputs, () => ({
      eye,
      parts: (eye ? (['facing', 'hidden'] as const) : (['all'] as const)).map((part) =>
        this.run(
          shader,
          { ...uniforms, cullingEye: eye ?? [0, 0, 0], vertexPart: VERTEX_PART.indexOf(part) },
          sliceMs,
        ),
      ),
    }));
    const isSameView = eye !== undefined && sameValue(eye, gathering.eye);
    for (const part of gathering.parts.slice(0, isSameView ? 1 : undefined)) yield* this.resume(part);
    this.rest = gathering.parts.at(-1);
  }

  /** Gathers at the vertices that the last call of `gather` left out. */
  async *complete(): AsyncGenerator<number> {
    if (this.rest) yield* this.resume(this.rest);
  }

  dispose(): void {
    for (const resource of [this.gathering, this.triangles, this.positions, this.normals, this.sums])
      resource.dispose();
  }

  /** Unlike `yield*`, this leaves `steps` unfinished when its caller stops, so that a later picture can go on. */
  private async *resume(steps: AsyncGenerator<number>): AsyncGenerator<number> {
    for (;;) {
      const step = await steps.next().catch((error: unknown) => {
        this.gathering.dispose();
        throw error;
      });
      if (step.done) return;
      if (step.value < 1) yield step.value;
    }
  }

  private async *run(shader: Shader, uniforms: Uniforms, sliceMs: number): AsyncGenerator<number> {
    const scratch = floatTarget(this.sums.width, this.sums.height, { count: this.sums.textures.length });
    const fragment = this.keepsAnchors ? 'cloud/gather-anchors.frag' : shader.fragment;
    const gBuffer = {
      ...cloudGBufferUniforms('gBuffer', [this.positions, this.normals]),
      ...cloudGBufferUniforms('first', []),
    };
    try {
      yield* this.passes.run(
        { ...shader, fragment, defines: { ...shader.defines, AT_VERTICES: true } },
        { ...uniforms, ...gBuffer, hasFirst: false },
        [this.sums, scratch],
        sliceMs,
      );
    } finally {
      scratch.dispose();
    }
  }
}
