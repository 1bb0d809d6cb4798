import {
  DepthTexture,
  type RenderTargetOptions,
  RGFormat,
  type Texture,
  type WebGLRenderTarget,
} from 'three';
import type { Uniforms } from '../gpu/gpu';
import { Memo } from '../gpu/memo';
import { floatTarget, PingPong } from '../gpu/textures';
import type { Size } from '../pipeline';

/** The G-buffer of one sample per pixel, and the light gathered there. */
export interface SampleTargets {
  /** Position and normal. */
  gBuffer: WebGLRenderTarget;
  irradiance: WebGLRenderTarget;
  sums: WebGLRenderTarget;
  /** Remembers the camera of `gBuffer`, which is drawn again only if that changes. */
  view: Memo<void>;
}

/** The render targets for pictures of one size. None takes any memory until it is drawn to. */
export class CloudTargets {
  readonly first: SampleTargets;
  readonly later: SampleTargets;
  /** Position, normal, and the gathered light interpolated from the shading mesh's vertices. */
  readonly interpolated: WebGLRenderTarget;
  /** Holds a gather's state between two passes. */
  readonly scratch: WebGLRenderTarget;
  readonly singleScattering: WebGLRenderTarget;
  /** Each pixel's triangle, and what the maps say there of the medium and of the coat. They share a depth buffer. */
  readonly triangleIndices: WebGLRenderTarget;
  readonly mediumMaps: WebGLRenderTarget;
  readonly coatMaps: WebGLRenderTarget;
  /** Under a colour map these replace `interpolated`; see shaders/cloud/resolve-anchors.frag.glsl. */
  readonly anchors: WebGLRenderTarget;
  readonly resolved: WebGLRenderTarget;
  readonly picture: PingPong;
  readonly dots: WebGLRenderTarget;
  private readonly all: WebGLRenderTarget[] = [];

  constructor(private readonly size: Size) {
    const { width, height } = size;
    const target = (options?: RenderTargetOptions): WebGLRenderTarget => this.target(options);
    [this.first, this.later] = [0, 1].map(() => ({
      gBuffer: target({ count: 2, depthBuffer: true }),
      irradiance: target(),
      sums: target(),
      view: new Memo<void>(),
    }));
    this.interpolated = target({ count: 3, depthBuffer: true });
    this.scratch = target();
    this.singleScattering = target();
    const onTriangles = { depthBuffer: true, depthTexture: new DepthTexture(width, height) };
    this.triangleIndices = target({ ...onTriangles, format: RGFormat });
    this.mediumMaps = target(onTriangles);
    this.coatMaps = target(onTriangles);
    this.anchors = target({ count: 4, depthBuffer: true });
    this.resolved = target({ ...onTriangles, count: 4 });
    this.picture = new PingPong(target);
    this.dots = target({ depthBuffer: true });
  }

  dispose(): void {
    for (const each of this.all) each.dispose();
  }

  protected target(options?: RenderTargetOptions): WebGLRenderTarget {
    return this.all[this.all.push(floatTarget(this.size.width, this.size.height, options)) - 1];
  }
}

/** The uniforms of shaders/cloud/g-buffer.glsl or, with the prefix `first`, those for a pixel's first sample. */
export function cloudGBufferUniforms(
  prefix: string,
  [positions = null, normals = null, irradiance = null]: (Texture | null)[],
): Uniforms {
  return {
    [`${prefix}Positions`]: positions,
    [`${prefix}Normals`]: normals,
    [`${prefix}Irradiance`]: irradiance,
  };
}
