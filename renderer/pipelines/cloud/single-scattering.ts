import type { CloudJob } from '../../../core/job/job';
import { rgb } from '../../../core/optics/rgb';
import { usesEnvironment } from '../../../core/session/lighting';
import type { Gpu, Shader, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { GpuMeshes } from '../gpu/meshes';
import type { EnvironmentLight } from '../lighting/environment';
import type { Kernel } from './kernel';

/** Reduced radiance and single scattering. A directional light contributes no reduced radiance. */
export class SingleScattering {
  private readonly meshes = new Memo<GpuMeshes>(dispose);

  constructor(
    private readonly gpu: Gpu,
    private readonly light: EnvironmentLight,
  ) {}

  /** Returns undefined if neither term is enabled, in which case the job has no BVH. */
  passFor(job: CloudJob, kernel: Kernel): { shader: Shader; uniforms: Uniforms } | undefined {
    const { cloud, lighting, material, scale, bvhMesh } = job;
    if (!bvhMesh) return undefined;
    const defines = {
      ...kernel.defines,
      REDUCED_RADIANCE: cloud.reducedRadiance && usesEnvironment(lighting),
      SINGLE_SCATTERING: cloud.singleScattering,
    };
    const { sigmaA, sigmaS, g } = material;
    const uniforms = {
      ...this.meshes.get([bvhMesh], () => new GpuMeshes(this.gpu, [bvhMesh])).uniforms,
      meshNodeCount: bvhMesh.nodesWithoutCaps,
      ...this.light.samplesOf(lighting.image, cloud.seed).uniforms,
      sigmaS: rgb((c) => scale * sigmaS[c]),
      sigmaT: rgb((c) => scale * (sigmaA[c] + sigmaS[c])),
      g,
    };
    return { shader: { fragment: 'cloud/single-scattering.frag', defines }, uniforms };
  }

  dispose(): void {
    this.meshes.dispose();
  }
}
