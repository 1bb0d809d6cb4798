import { DepthTexture, LessEqualCompare, LinearFilter, RedFormat, WebGLRenderTarget } from 'three';
import type { Vec3 } from '../../../core/geometry/vector';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { orthographic } from '../view-matrices';
import type { GpuGeometry } from './gpu-geometry';

export class ShadowMap {
  private readonly target: WebGLRenderTarget;

  constructor(
    private readonly gpu: Gpu,
    private readonly geometry: GpuGeometry,
    private readonly side: number,
  ) {
    const depthTexture = new DepthTexture(side, side);
    depthTexture.compareFunction = LessEqualCompare;
    depthTexture.minFilter = depthTexture.magFilter = LinearFilter;
    this.target = new WebGLRenderTarget(side, side, { format: RedFormat, depthTexture });
  }

  /** Draws the mesh as the light sees it, and returns what shaders/cloud/light.glsl needs to look it up. */
  draw(toLight: Vec3): Uniforms {
    const { triangles, source } = this.geometry;
    // The margin keeps lookups that are offset from the surface inside the map.
    const radius = 1.05 * this.geometry.radius;
    const worldToShadow = orthographic(toLight, radius);
    const shader = {
      vertex: 'cloud/mesh.vert',
      fragment: 'cloud/shadow.frag',
      cullBackFaces: source.mesh.closed,
    };
    this.gpu.draw(shader, { worldToClip: worldToShadow }, this.target, { geometry: triangles, clear: true });
    return {
      toLight,
      shadowMap: this.target.depthTexture,
      worldToShadow,
      shadowTexel: (2 * radius) / this.side,
      shadowSide: this.side,
      facetDepth: source.mesh.facetDepth,
    };
  }

  dispose(): void {
    this.target.dispose();
  }
}
