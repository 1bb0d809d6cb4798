import type { Texture, WebGLRenderTarget } from 'three';
import type { PointCloud } from '../../../core/geometry/cloud/cloud';
import { buildOctree } from '../../../core/geometry/octree';
import { dot, normalize, subtract, times, type Vec3 } from '../../../core/geometry/vector';
import type { RadialProfile } from '../../../core/optics/profile';
import { luminance } from '../../../core/optics/rgb';
import type { WorldScene } from '../../../core/scene';
import { DEFAULT_SESSION, lightDirection } from '../../../core/session/session';
import { isFilled, type WorldLight } from '../../../core/world/world';
import { seenUniforms } from '../cloud/frame';
import { GpuCloud } from '../cloud/gpu-cloud';
import { Kernel } from '../cloud/kernel';
import { Derived, dispose } from '../gpu/derived';
import { Frames } from '../gpu/frames';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { StripRunner } from '../gpu/strips';
import { floatTarget, LIST_WIDTH, listRows, PingPong } from '../gpu/textures';
import { directModel, incidenceUniforms, profileOf, profileWarnings } from '../model/bound-profile';
import type { Size } from '../pipeline';
import type { Staged } from '../world/staged';
import { boxAround, GRID, piercedCloud } from './pierced-cloud';
import type { Sources } from './sources';

const { epsilon } = DEFAULT_SESSION.cloud;

class GatherFrame {
  readonly targets: Record<'seen' | 'sums' | 'scratch' | 'radiance', WebGLRenderTarget>;

  constructor({ width, height }: Size) {
    const [seen, sums, scratch, radiance] = [3, 1, 1, 1].map((count) =>
      floatTarget(width, height, { count }),
    );
    this.targets = { seen, sums, scratch, radiance };
  }

  dispose(): void {
    for (const target of Object.values(this.targets)) target.dispose();
  }
}

/** What one object keeps from frame to frame. Only turning or bending it makes a new cloud. */
class FilledObject {
  readonly points = new Derived<Promise<PointCloud>>();
  readonly cloud = new Derived<GpuCloud>(dispose);
  readonly irradiance = new Derived<PingPong>(dispose);
  readonly lit = new Derived<Uniforms>();
  readonly kernel = new Derived<Kernel>(dispose);

  dispose(): void {
    for (const resource of [this.cloud, this.irradiance, this.kernel]) resource.dispose();
  }
}

/** Shades filled objects with the selected model, by the point cloud's octree and gather. Their points are lit by shadow rays. */
export class Translucency {
  /** Of the last gather: the radiance that leaves filled objects, if any was gathered. */
  subsurface: Texture | null = null;
  warnings: string[] = [];
  private readonly objects = new Map<number, FilledObject>();
  private readonly profile = new Derived<Promise<RadialProfile>>();
  private readonly frames: Frames<GatherFrame>;
  private readonly strips: StripRunner;

  constructor(private readonly gpu: Gpu) {
    this.frames = new Frames(gpu, (size) => new GatherFrame(size));
    this.strips = new StripRunner(gpu);
  }

  /** `uniforms` are those of the shadow pass, and its `entering`. */
  async *gather(
    scene: WorldScene,
    staged: Staged,
    sources: Sources,
    uniforms: Uniforms,
    sliceMs: number,
  ): AsyncGenerator<number> {
    const { gpu } = this;
    const { world, bound, tracing, scale, camera, lighting } = scene;
    const { packed } = staged;
    const filled = [...packed.instances.entries()].filter(
      ([, each]) => each.material >= 0 && isFilled(world.materials[each.material]),
    );
    this.keepOnly(filled.map(([, { index }]) => index));
    [this.subsurface, this.warnings] = [null, []];
    if (!bound || filled.length === 0 || tracing.buffer !== 'picture') return;

    const profile = await profileOf(gpu, this.profile, bound);
    const frame = (this.frames.shown = this.frames.of(scene));
    const { seen, sums, scratch, radiance } = frame.targets;
    for (const [object, instance] of filled) {
      const kept = this.objects.get(instance.index) ?? new FilledObject();
      this.objects.set(instance.index, kept);
      const { centre, size } = boxAround(instance);
      const form = [
        instance.mesh,
        world.objects[instance.index].shape,
        instance.triangles,
        ...instance.toWorld.elements.slice(0, 12),
      ];
      const points = await kept.points.get(form, () => piercedCloud(gpu, staged, object));
      const cloud = kept.cloud.get([points], () => new GpuCloud(gpu, points, buildOctree(points), 1 / GRID));
      const placed = { ...uniforms, object, centreAndSize: [...centre, size] };
      const light = [
        packed,
        lighting.image,
        lighting.rotation,
        tracing.effects,
        tracing.seed,
        uniforms.sampleIndex,
      ];
      const lit = kept.lit.get([cloud, ...light], () => {
        const rows = listRows(cloud.uniforms.pointCount);
        const targets = kept.irradiance.get([rows], () => new PingPong(() => floatTarget(LIST_WIDTH, rows)));
        return cloud.lit(
          sources.draw('hybrid/points.frag', { ...placed, ...cloud.uniforms }, targets).texture,
        );
      });
      const kernel = kept.kernel.get(
        [profile, size, scale],
        () => new Kernel(directModel(bound), profile, 1 / GRID, size * scale),
      );

      gpu.draw({ fragment: 'hybrid/seen.frag' }, placed, seen);
      const toLight = strongestLight(packed.lights, centre.toArray());
      const gathered = {
        ...uniforms,
        ...lit,
        ...kernel.uniforms,
        ...incidenceUniforms(bound, {
          ...scene,
          lighting: { ...lighting, mode: staged.hasSky && !toLight ? 'environment' : 'directional' },
        }),
        ...seenUniforms('seen', seen.textures),
        ...seenUniforms('first', seen.textures),
        eye: times(subtract(camera.position, centre.toArray()), 1 / size),
        toLight: toLight ?? [0, 0, 1],
        hasEnvironment: !toLight,
        epsilon,
        twoSided: false,
        hasFirst: false,
        pixelAngle: 0,
      };
      yield* this.strips.run(kernel.shader(epsilon, false), gathered, [sums, scratch], sliceMs);
      gpu.draw(
        { fragment: 'hybrid/leave.frag' },
        { ...uniforms, ...seenUniforms('seen', seen.textures), sums: sums.texture },
        radiance,
      );
    }
    [this.subsurface, this.warnings] = [radiance.texture, profileWarnings(bound, profile, scale)];
  }

  dispose(): void {
    this.keepOnly([]);
    this.frames.dispose();
  }

  private keepOnly(indices: number[]): void {
    for (const [index, object] of this.objects) {
      if (indices.includes(index)) continue;
      object.dispose();
      this.objects.delete(index);
    }
  }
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
