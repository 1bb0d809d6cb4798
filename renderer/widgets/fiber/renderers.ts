/** The two ways in which a React Three Fiber canvas gets its pixels. */
import type { Renderer } from '@react-three/fiber';
import { type Camera, type Scene, WebGLRenderer } from 'three';

export interface CanvasRenderer {
  gl: Renderer;
  /** The canvas that has the WebGL context, and so reports its loss. */
  source: EventTarget;
}

function createRenderer(canvas: HTMLCanvasElement | OffscreenCanvas): WebGLRenderer {
  // three would log an error before it throws, and after a driver reset a refusal is expected.
  const context = canvas.getContext('webgl2', { antialias: true, powerPreference: 'high-performance' });
  if (!context) throw new Error('The graphics driver has no WebGL2 context to spare.');
  return new WebGLRenderer({ canvas, context: context as WebGL2RenderingContext, alpha: true });
}

/** A context for this canvas alone. The root releases it when it unmounts. */
export function ownRenderer(canvas: HTMLCanvasElement): CanvasRenderer & { gl: WebGLRenderer } {
  const gl = createRenderer(canvas);
  const loseContext = gl.forceContextLoss.bind(gl);
  // The root calls only this, and does so even if the context is lost already, which three would warn of.
  gl.forceContextLoss = () => {
    gl.dispose();
    if (!gl.getContext().isContextLost()) loseContext();
  };
  return { gl, source: canvas };
}

let shared: { renderer: WebGLRenderer; source: OffscreenCanvas } | undefined;

/** Draws on one context that all small canvases share, since a browser allows only 16, and hands over each frame. */
export function sharedRenderer(canvas: HTMLCanvasElement): CanvasRenderer {
  if (!shared || shared.renderer.getContext().isContextLost()) {
    shared?.renderer.dispose();
    const offscreen = new OffscreenCanvas(1, 1);
    shared = { renderer: createRenderer(offscreen), source: offscreen };
  }
  const { renderer, source } = shared;
  const target = canvas.getContext('bitmaprenderer');
  let pixelRatio = 1;
  const gl = {
    capabilities: renderer.capabilities,
    setPixelRatio: (ratio: number) => (pixelRatio = ratio),
    setSize(width: number, height: number): void {
      [canvas.width, canvas.height] = [width, height].map((side) => Math.round(side * pixelRatio));
    },
    render(scene: Scene, camera: Camera): void {
      if (renderer.getContext().isContextLost()) return;
      if (source.width !== canvas.width || source.height !== canvas.height)
        renderer.setSize(canvas.width, canvas.height, false);
      renderer.render(scene, camera);
      target?.transferFromImageBitmap(source.transferToImageBitmap());
    },
  };
  return { gl, source };
}
