import type { PointCloud } from '../../../core/geometry/cloud/cloud';
import { buildOctree } from '../../../core/geometry/octree';
import { dot, normalize, subtract, type Vec3 } from '../../../core/geometry/vector';
import type { RenderJob } from '../../../core/job/job';
import type { RadialProfile } from '../../../core/optics/profile';
import { luminance } from '../../../core/optics/rgb';
import { type SceneLight, usesBssrdf } from '../../../core/scene/scene';
import { lightDirection } from '../../../core/session/lighting';
import { shownAov } from '../../../core/session/tracing';
import type { LitCloud } from '../cloud/cloud-audit';
import { GpuCloud } from '../cloud/gpu-cloud';
import { ProfileKernel } from '../cloud/kernel';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { DATA_TEXTURE_WIDTH, dataTextureRows, floatTarget, PingPong } from '../gpu/textures';
import { directModel, incidenceUniforms, profileOf } from '../model/bssrdf-profile';
import type { PreparedScene } from '../scene/prepared-scene';
import { LightBatches } from './light-batches';
import { boxAround, GRID, sampleSurfaceByRayGrid } from './ray-grid-cloud';

interface LitObject extends LitCloud {
  name: string;
  /** The object's index among the packed instances. */
  object: number;
  /** The origin of the cloud's coordinate frame, in world space. */
  centre: Vec3;
  size: number;
}

/** One object's caches from frame to frame. Moving the object keeps its cloud; rotating or deforming it does not. */
class TranslucentObject {
  readonly points = new Memo<Promise<PointCloud>>();
  readonly cloud = new Memo<GpuCloud>(dispose);
  readonly irradiance = new Memo<PingPong>(dispose);
  readonly lit = new Memo<Uniforms>();
  readonly kernel = new Memo<ProfileKernel>(dispose);

  dispose(): void {
    for (const resource of [this.cloud, this.irradiance, this.kernel]) resource.dispose();
  }
}

/** A point cloud for each object that the selected model shades. Its points are lit by shadow rays. */
export class ObjectClouds {
  private readonly objects = new Map<number, TranslucentObject>();
  private readonly profile = new Memo<Promise<RadialProfile>>();

  constructor(private readonly gpu: Gpu) {}

  /** Yields each object's lit cloud. `uniforms` are those of the shadow pass. */
  async *lit(job: RenderJob, prepared: PreparedScene, uniforms: Uniforms): AsyncGenerator<LitObject> {
    const { gpu } = this;
    const { world, bssrdf, tracing, scale, lighting } = job;
    const { packed } = prepared;
    const bssrdfInstances = [...packed.instances.entries()].filter(
      ([, each]) => each.material >= 0 && usesBssrdf(world.materials[each.material], tracing),
    );
    this.keepOnly(bssrdfInstances.map(([, { index }]) => index));
    if (!bssrdf || bssrdfInstances.length === 0 || shownAov(tracing) !== 'picture') return;

    const profile = await profileOf(gpu, this.profile, bssrdf);
    const lightBatches = new LightBatches(gpu, job, prepared);
    for (const [object, instance] of bssrdfInstances) {
      const kept = this.objects.get(instance.index) ?? new TranslucentObject();
      this.objects.set(instance.index, kept);
      const { name, shape } = world.objects[instance.index];
      const box = boxAround(instance);
      const [centre, size] = [box.centre.toArray(), box.size];
      const shapeInputs = [
        instance.mesh,
        shape,
        instance.triangles,
        ...instance.toWorld.elements.slice(0, 12),
      ];
      const points = await kept.points.get(shapeInputs, () => sampleSurfaceByRayGrid(gpu, prepared, object));
      const cloud = kept.cloud.get([points], () => new GpuCloud(gpu, points, buildOctree(points), 1 / GRID));
      const rows = dataTextureRows(cloud.uniforms.pointCount);
      const irradiance = kept.irradiance.get(
        [rows],
        () => new PingPong(() => floatTarget(DATA_TEXTURE_WIDTH, rows)),
      );
      const lit = kept.lit.get([cloud, ...lightInputs(job, prepared), uniforms.sampleIndex], () => {
        const placed = { ...uniforms, ...cloud.uniforms, object, centreAndSize: [...centre, size] };
        return cloud.lit(lightBatches.draw('hybrid/point-irradiance.frag', placed, irradiance).texture);
      });
      const kernel = kept.kernel.get(
        [profile, size, scale],
        () => new ProfileKernel(directModel(bssrdf), profile, 1 / GRID, size * scale),
      );
      const toLight = strongestLight(packed.lights, centre);
      const gathered = {
        ...uniforms,
        ...lit,
        ...kernel.uniforms,
        ...incidenceUniforms(bssrdf, {
          ...job,
          lighting: {
            ...lighting,
            mode: prepared.hasEnvironmentMap && !toLight ? 'environment' : 'directional',
          },
        }),
        toLight: toLight ?? [0, 0, 1],
        hasEnvironment: !toLight,
        twoSided: false,
        pixelAngle: 0,
      };
      yield {
        name,
        object,
        centre,
        size,
        bssrdf,
        cloud,
        kernel,
        irradiance: irradiance.front,
        uniforms: gathered,
      };
    }
  }

  dispose(): void {
    this.keepOnly([]);
  }

  private keepOnly(indices: number[]): void {
    for (const [index, object] of this.objects) {
      if (indices.includes(index)) continue;
      object.dispose();
      this.objects.delete(index);
    }
  }
}

/** What the points' irradiance depends on, as the inputs of a `Memo`. */
export function lightInputs({ lighting, tracing }: RenderJob, { packed }: PreparedScene): unknown[] {
  return [packed, lighting.image, lighting.rotation, tracing.effects, tracing.seed];
}

/** The direction to the strongest light. A direction-dependent model treats all light as coming from there. */
function strongestLight(lights: SceneLight[], from: Vec3): Vec3 | undefined {
  const candidates = lights.map((light) => {
    const power = light.intensity * luminance(light.color);
    if (light.kind === 'directional') return { direction: lightDirection(light), power };
    const offset = subtract(light.position, from);
    return { direction: normalize(offset), power: (power * light.size ** 2) / dot(offset, offset) };
  });
  return candidates.toSorted((a, b) => b.power - a.power).at(0)?.direction;
}
