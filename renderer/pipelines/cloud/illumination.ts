import {
  DepthTexture,
  HalfFloatType,
  LessEqualCompare,
  LinearFilter,
  RedFormat,
  WebGLRenderTarget,
} from 'three';
import type { CloudScene } from '../../../core/bridge';
import { meanTransmittance } from '../../../core/optics/fresnel';
import { lightDirection, SHADOW_MODES } from '../../../core/session/session';
import { Derived } from '../gpu/derived';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { floatTarget, LIST_WIDTH, listRows, PingPong } from '../gpu/textures';
import { orthographic } from '../view-matrices';
import type { GpuGeometry } from './gpu-geometry';

const SHADOW_SIDE = 2048;

/** The light on one geometry: its shadow map, each point's irradiance, and their sums up the octree. */
export class Illumination {
  private readonly shadowMap: WebGLRenderTarget;
  private readonly irradiance: WebGLRenderTarget;
  private readonly clusters: PingPong;
  private readonly lit = new Derived<Uniforms>();

  constructor(
    private readonly gpu: Gpu,
    private readonly geometry: GpuGeometry,
  ) {
    const depthTexture = new DepthTexture(SHADOW_SIDE, SHADOW_SIDE);
    depthTexture.compareFunction = LessEqualCompare;
    depthTexture.minFilter = depthTexture.magFilter = LinearFilter;
    this.shadowMap = new WebGLRenderTarget(SHADOW_SIDE, SHADOW_SIDE, { format: RedFormat, depthTexture });

    const { pointCount, entryCount } = geometry.uniforms;
    this.irradiance = floatTarget(LIST_WIDTH, listRows(pointCount));
    this.clusters = new PingPong(() => {
      const target = floatTarget(LIST_WIDTH, listRows(entryCount), { count: 4 });
      target.textures[3].type = HalfFloatType;
      return target;
    });
  }

  /** The uniforms of shaders/cloud/light, points and octree. Only a change of the light or of η costs any work. */
  uniformsFor({ light, cloud: { lighting, shadows }, bound }: CloudScene): Uniforms {
    const eta = bound.material.ior;
    const angles = lighting === 'directional' ? [light.theta, light.phi] : [];
    return this.lit.get([lighting, shadows, eta, ...angles], () => {
      const { geometry, gpu } = this;
      const toLight = lightDirection(light);
      // The margin keeps lookups that are lifted off the surface inside the map.
      const radius = 1.05 * geometry.radius;
      const worldToShadow = orthographic(toLight, radius);
      const shadowPass = { vertex: 'cloud/mesh.vert', fragment: 'cloud/shadow.frag' };
      gpu.draw(shadowPass, { worldToClip: worldToShadow }, this.shadowMap, {
        geometry: geometry.triangles,
        clear: true,
      });

      const uniforms = {
        ...geometry.uniforms,
        whiteEnvironment: lighting === 'white',
        meanTransmittance: meanTransmittance(eta),
        eta,
        toLight,
        twoSided: geometry.source.mesh.sheet,
        shadowMode: SHADOW_MODES.indexOf(shadows),
        shadowMap: this.shadowMap.depthTexture,
        worldToShadow,
        shadowTexel: (2 * radius) / SHADOW_SIDE,
        facetDepth: geometry.source.mesh.facetDepth,
      };
      gpu.draw({ fragment: 'cloud/irradiance.frag' }, uniforms, this.irradiance);
      return this.sumClusters({ ...uniforms, pointIrradiance: this.irradiance.texture });
    });
  }

  dispose(): void {
    for (const resource of [this.shadowMap, this.irradiance, this.clusters]) resource.dispose();
  }

  private sumClusters(points: Uniforms): Uniforms {
    const { clusters } = this;
    const withClusters = (): Uniforms => {
      const [entryCentroids, entryFluxes, entryCovariances, entryNormals] = clusters.front.textures;
      return { ...points, entryCentroids, entryFluxes, entryCovariances, entryNormals };
    };
    for (let height = 0; height <= this.geometry.source.octree.height; height++) {
      this.gpu.draw({ fragment: 'cloud/clusters.frag' }, { ...withClusters(), height }, clusters.back);
      clusters.swap();
    }
    return withClusters();
  }
}
