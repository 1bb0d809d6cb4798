import { type DataTexture, Matrix3, Matrix4, type Texture, type WebGLRenderTarget } from 'three';
import { PREFILTER_LEVELS } from '../../../core/gpu-layout/lighting';
import type { ViewBase } from '../../../core/job/job';
import { cappedEnvironment, type CappedEnvironment } from '../../../core/lighting/capped-environment';
import { clusterLights, type LightList, sampleLights } from '../../../core/lighting/environment';
import { environmentAliasTable } from '../../../core/lighting/environment-alias-table';
import type { Image } from '../../../core/lighting/image';
import { radians } from '../../../core/numbers';
import { meanTransmittance } from '../../../core/optics/fresnel';
import { lightDirection, usesEnvironment } from '../../../core/session/lighting';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { dispose, Memo } from '../gpu/memo';
import { dataTexture, floatTarget } from '../gpu/textures';

const MAP_SIZE = [128, 64];
const PREFILTERED_SIZE = [64, 32];

/** The uniforms of shaders/lighting/light-list.glsl. */
export class GpuLightList {
  readonly uniforms: { lightCount: number; lightDirections: DataTexture; lightPowers: DataTexture };

  constructor(readonly list: LightList) {
    this.uniforms = {
      lightCount: list.powers.length / 4,
      lightDirections: dataTexture(list.directions),
      lightPowers: dataTexture(list.powers),
    };
  }

  dispose(): void {
    this.uniforms.lightDirections.dispose();
    this.uniforms.lightPowers.dispose();
  }
}

export function rotationMatrix(degrees: number): Matrix3 {
  return new Matrix3().setFromMatrix4(new Matrix4().makeRotationY(radians(degrees)));
}

/** A job's lighting on the GPU. Rotating an environment is free; a new map or a new η is integrated again. */
export class EnvironmentLight {
  private readonly radiance = new Memo<DataTexture>(dispose);
  private readonly clusters = new Memo<GpuLightList>(dispose);
  private readonly sampled = new Memo<GpuLightList>(dispose);
  private readonly maps = new Memo<WebGLRenderTarget>(dispose);
  private readonly capped = new Memo<CappedEnvironment | undefined>();
  private readonly aliasTable = new Memo<Uniforms & { environmentTable: DataTexture }>(
    ({ environmentTable }) => environmentTable.dispose(),
  );
  private readonly prefiltered = new Memo<WebGLRenderTarget>(dispose);

  constructor(private readonly gpu: Gpu) {}

  /** The uniforms of shaders/lighting/environment.glsl, the directional light, and the dielectric boundary. */
  uniformsFor(
    { lighting, light, material: { ior: eta }, showsSurface, coat }: ViewBase,
    needsIrradiance = true,
  ): Uniforms {
    const { image } = lighting;
    const hasEnvironment = usesEnvironment(lighting);
    const [irradianceMap, incidenceMap] =
      hasEnvironment && needsIrradiance
        ? this.maps.get([image, eta], () => this.integrate(image, eta)).textures
        : [null, null];
    return {
      hasEnvironment,
      showsBackground: hasEnvironment && lighting.background,
      mirrorsEnvironment: hasEnvironment && showsSurface && !coat,
      mapToWorld: rotationMatrix(lighting.rotation),
      radianceMap: hasEnvironment
        ? this.radiance.get([image], () => dataTexture(image.rgba, image.width))
        : null,
      irradianceMap,
      incidenceMap,
      toLight: lightDirection(light),
      eta,
      meanTransmittance: meanTransmittance(eta),
    };
  }

  /** The prefiltered environment map, for reflections in rough surfaces. */
  prefilteredOf(image: Image): Texture {
    return this.prefiltered.get([image], () => {
      const target = floatTarget(PREFILTERED_SIZE[0], PREFILTER_LEVELS * PREFILTERED_SIZE[1]);
      this.gpu.draw(
        { fragment: 'lighting/prefilter.frag' },
        { ...this.clustersOf(image), mapSize: PREFILTERED_SIZE },
        target,
      );
      return target;
    }).texture;
  }

  cappedOf(image: Image): CappedEnvironment | undefined {
    return this.capped.get([image], () => cappedEnvironment(image));
  }

  /**
   * The uniforms of shaders/lighting/environment-sampling.glsl. `excess` follows the alias table in the same
   * texture, since the path tracer has no sampler to spare.
   */
  samplingTableOf(image: Image | undefined, excess?: Float32Array): Uniforms {
    if (!image) return { environmentTable: null, environmentGridSize: [1, 1], environmentTableRowHeight: 1 };
    return this.aliasTable.get([image, excess], () => {
      const { rgba, width, height } = environmentAliasTable(image);
      const texels = new Float32Array(rgba.length + (excess?.length ?? 0));
      texels.set(rgba);
      texels.set(excess ?? [], rgba.length);
      const texture = dataTexture(texels);
      return {
        environmentTable: texture,
        environmentGridSize: [width, height],
        environmentTableRowHeight: 1 / texture.image.height,
      };
    });
  }

  samplesOf(image: Image, seed: number): GpuLightList {
    return this.sampled.get([image, seed], () => new GpuLightList(sampleLights(image, seed)));
  }

  dispose(): void {
    for (const resource of [
      this.radiance,
      this.clusters,
      this.sampled,
      this.maps,
      this.aliasTable,
      this.prefiltered,
    ])
      resource.dispose();
  }

  private clustersOf(image: Image): Uniforms {
    return this.clusters.get([image], () => new GpuLightList(clusterLights(image))).uniforms;
  }

  private integrate(image: Image, eta: number): WebGLRenderTarget {
    const maps = floatTarget(MAP_SIZE[0], MAP_SIZE[1], { count: 2 });
    this.gpu.draw(
      { fragment: 'lighting/irradiance-map.frag' },
      { ...this.clustersOf(image), eta, mapSize: MAP_SIZE },
      maps,
    );
    return maps;
  }
}
