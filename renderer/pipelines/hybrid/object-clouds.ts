import type { PointCloud } from '../../../core/geometry/cloud/cloud';
import { buildOctree } from '../../../core/geometry/octree';
import { dot, normalize, subtract, type Vec3 } from '../../../core/geometry/vector';
import type { RadialProfile } from '../../../core/optics/profile';
import { luminance } from '../../../core/optics/rgb';
import type { WorldScene } from '../../../core/job/job';
import { lightDirection } from '../../../core/session/lighting';
import { isModelled, type WorldLight } from '../../../core/world/world';
import { shownBuffer } from '../../../core/session/tracing';
import type { LitCloud } from '../cloud/cloud-audit';
import { GpuCloud } from '../cloud/gpu-cloud';
import { Kernel } from '../cloud/kernel';
import { Derived, dispose } from '../gpu/derived';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { floatTarget, LIST_WIDTH, listRows, PingPong } from '../gpu/textures';
import { directModel, incidenceUniforms, profileOf } from '../model/bound-profile';
import type { PreparedScene } from '../world/prepared-scene';
import { boxAround, GRID, sampleSurfaceByRayGrid } from './ray-grid-cloud';
import { LightBatches } from './light-batches';

interface LitObject extends LitCloud {
  name: string;
  /** Its place among the packed instances. */
  object: number;
  /** Of the cloud's frame, in the world. */
  centre: Vec3;
  size: number;
}

/** What one object keeps from frame to frame. Only turning or bending it makes a new cloud. */
class TranslucentObject {
  readonly points = new Derived<Promise<PointCloud>>();
  readonly cloud = new Derived<GpuCloud>(dispose);
  readonly irradiance = new Derived<PingPong>(dispose);
  readonly lit = new Derived<Uniforms>();
  readonly kernel = new Derived<Kernel>(dispose);

  dispose(): void {
    for (const resource of [this.cloud, this.irradiance, this.kernel]) resource.dispose();
  }
}

/** A point cloud for each object that the selected model shades. Its points are lit by shadow rays. */
export class ObjectClouds {
  private readonly objects = new Map<number, TranslucentObject>();
  private readonly profile = new Derived<Promise<RadialProfile>>();

  constructor(private readonly gpu: Gpu) {}

  /** `uniforms` are those of the shadow pass. */
  async *lit(scene: WorldScene, prepared: PreparedScene, uniforms: Uniforms): AsyncGenerator<LitObject> {
    const { gpu } = this;
    const { world, bound, tracing, scale, lighting } = scene;
    const { packed } = prepared;
    const modelled = [...packed.instances.entries()].filter(
      ([, each]) => each.material >= 0 && isModelled(world.materials[each.material], tracing),
    );
    this.keepOnly(modelled.map(([, { index }]) => index));
    if (!bound || modelled.length === 0 || shownBuffer(tracing) !== 'picture') return;

    const profile = await profileOf(gpu, this.profile, bound);
    const lightBatches = new LightBatches(gpu, scene, prepared);
    for (const [object, instance] of modelled) {
      const kept = this.objects.get(instance.index) ?? new TranslucentObject();
      this.objects.set(instance.index, kept);
      const { name, shape } = world.objects[instance.index];
      const box = boxAround(instance);
      const [centre, size] = [box.centre.toArray(), box.size];
      const form = [instance.mesh, shape, instance.triangles, ...instance.toWorld.elements.slice(0, 12)];
      const points = await kept.points.get(form, () => sampleSurfaceByRayGrid(gpu, prepared, object));
      const cloud = kept.cloud.get([points], () => new GpuCloud(gpu, points, buildOctree(points), 1 / GRID));
      const rows = listRows(cloud.uniforms.pointCount);
      const irradiance = kept.irradiance.get([rows], () => new PingPong(() => floatTarget(LIST_WIDTH, rows)));
      const lit = kept.lit.get([cloud, ...lightInputs(scene, prepared), uniforms.sampleIndex], () => {
        const placed = { ...uniforms, ...cloud.uniforms, object, centreAndSize: [...centre, size] };
        return cloud.lit(lightBatches.draw('hybrid/point-irradiance.frag', placed, irradiance).texture);
      });
      const kernel = kept.kernel.get(
        [profile, size, scale],
        () => new Kernel(directModel(bound), profile, 1 / GRID, size * scale),
      );
      const toLight = strongestLight(packed.lights, centre);
      const gathered = {
        ...uniforms,
        ...lit,
        ...kernel.uniforms,
        ...incidenceUniforms(bound, {
          ...scene,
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
        bound,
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

/** What the light on the points depends on, as the inputs of a `Derived`. */
export function lightInputs({ lighting, tracing }: WorldScene, { packed }: PreparedScene): unknown[] {
  return [packed, lighting.image, lighting.rotation, tracing.effects, tracing.seed];
}

/** A model that depends on the light's direction is given this one for all of it. */
function strongestLight(lights: WorldLight[], from: Vec3): Vec3 | undefined {
  const seen = lights.map((light) => {
    const power = light.intensity * luminance(light.color);
    if (light.kind === 'directional') return { direction: lightDirection(light), power };
    const offset = subtract(light.position, from);
    return { direction: normalize(offset), power: (power * light.size ** 2) / dot(offset, offset) };
  });
  return seen.toSorted((a, b) => b.power - a.power).at(0)?.direction;
}
