import { DepthTexture, LessEqualCompare, LinearFilter, RedFormat, WebGLRenderTarget } from 'three';
import type { Vec3 } from '../../../core/geometry/vector';
import type { Gpu, Uniforms } from '../gpu/gpu';
import { floatTarget } from '../gpu/textures';
import { orthographic } from '../view-matrices';
import type { GpuMesh } from './gpu-mesh';

/** A level of detail may be off by this fraction of a texel, which the normal offset of a lookup far exceeds. */
const TEXEL_TOLERANCE = 1 / 4;

export class ShadowMap {
  private readonly target: WebGLRenderTarget;

  /** With `keepsDepths`, shaders can also read the depths themselves, which a shadow sampler only compares. */
  constructor(
    private readonly gpu: Gpu,
    private readonly geometry: GpuMesh,
    private readonly side: number,
    private readonly keepsDepths = false,
  ) {
    const depthTexture = new DepthTexture(side, side);
    depthTexture.compareFunction = LessEqualCompare;
    depthTexture.minFilter = depthTexture.magFilter = LinearFilter;
    const options = { format: RedFormat, depthBuffer: true, depthTexture };
    this.target = keepsDepths ? floatTarget(side, side, options) : new WebGLRenderTarget(side, side, options);
  }

  /** Draws the mesh as the light sees it, and returns what shaders/cloud/light.glsl needs to look it up. */
  draw(toLight: Vec3): Uniforms {
    const { mesh } = this.geometry;
    // The margin keeps lookups that are offset from the surface inside the map.
    const radius = 1.05 * this.geometry.radius;
    const worldToShadow = orthographic(toLight, radius);
    const shadowTexel = (2 * radius) / this.side;
    const shader = {
      vertex: 'cloud/mesh.vert',
      fragment: 'cloud/shadow.frag',
      cullBackFaces: mesh.closed,
    };
    this.gpu.draw(shader, { worldToClip: worldToShadow }, this.target, {
      geometry: this.geometry.trianglesWithin(TEXEL_TOLERANCE * shadowTexel),
      clear: true,
      writeColor: this.keepsDepths,
    });
    return {
      toLight,
      shadowMap: this.target.depthTexture,
      shadowDepths: this.target.texture,
      worldToShadow,
      shadowTexel,
      shadowSide: this.side,
      facetDepth: mesh.facetDepth,
    };
  }

  dispose(): void {
    this.target.dispose();
  }
}
