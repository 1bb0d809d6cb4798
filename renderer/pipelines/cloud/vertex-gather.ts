import { BufferAttribute, BufferGeometry, type DataTexture, type WebGLRenderTarget } from 'three';
import { MAX_EDGE_LENGTH, type ShadingMesh } from '../../../core/geometry/shading-mesh';
import { length } from '../../../core/geometry/vector';
import type { CloudJob } from '../../../core/job/job';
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

/** A finished picture blends between vertices only if that saves this much, and the longest edge has no more pixels than this. */
const [MIN_SAVING, MAX_EDGE_PIXELS] = [1.5, 14];

interface Gathering {
  steps: AsyncGenerator<number>;
  isDone: boolean;
}

/** The gather of a tabulated model does not depend on the camera. Done once at the vertices of a fine mesh, it serves every view. */
export class VertexGather {
  readonly triangles = new BufferGeometry();
  private readonly positions: DataTexture;
  private readonly normals: DataTexture;
  private readonly sums: WebGLRenderTarget;
  private readonly passes: ResumablePass;
  private readonly gathering = new Memo<Gathering>(({ steps }) => void steps.return(0));

  constructor(gpu: Gpu, { positions, normals, indices }: ShadingMesh) {
    this.triangles.setIndex(new BufferAttribute(indices, 1));
    this.positions = dataTexture(positions);
    this.normals = directionTexture(normals);
    this.sums = floatTarget(DATA_TEXTURE_WIDTH, dataTextureRows(positions.length / 4));
    this.passes = new ResumablePass(gpu);
  }

  /** Those of shaders/cloud/fine-mesh.vert. */
  get uniforms(): Uniforms {
    return { vertexPositions: this.positions, vertexNormals: this.normals, vertexSums: this.sums.texture };
  }

  /** Whether this is the quicker way to a picture that is as good. It follows from the scene alone, so every run chooses alike. */
  suits({ camera, width, height, geometry, lighting }: CloudJob, spacing: number): boolean {
    // Occlusion would be blended too, which softens it.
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
   * Goes on from where the last call with the same `inputs` stopped, and yields the share that is done.
   * Once that is all of it, this ends at once.
   */
  async *gather(
    inputs: unknown[],
    shader: Shader,
    uniforms: Uniforms,
    sliceMs: number,
  ): AsyncGenerator<number> {
    const gathering = this.gathering.get(inputs, () => ({
      steps: this.run(shader, uniforms, sliceMs),
      isDone: false,
    }));
    while (!gathering.isDone) {
      const step = await gathering.steps.next().catch((error: unknown) => {
        this.gathering.dispose();
        throw error;
      });
      gathering.isDone = step.done === true;
      if (!step.done && step.value < 1) yield step.value;
    }
  }

  dispose(): void {
    for (const resource of [this.gathering, this.triangles, this.positions, this.normals, this.sums])
      resource.dispose();
  }

  private async *run(shader: Shader, uniforms: Uniforms, sliceMs: number): AsyncGenerator<number> {
    const scratch = floatTarget(this.sums.width, this.sums.height);
    const gBuffer = {
      ...cloudGBufferUniforms('seen', [this.positions, this.normals]),
      ...cloudGBufferUniforms('first', []),
    };
    try {
      yield* this.passes.run(
        { ...shader, defines: { ...shader.defines, AT_VERTICES: true } },
        { ...uniforms, ...gBuffer, hasFirst: false },
        [this.sums, scratch],
        sliceMs,
      );
    } finally {
      scratch.dispose();
    }
  }
}
