import { WebGLRenderer } from 'three';

/** A renderer with a WebGL context of its own, which a React Three Fiber root releases when it unmounts. */
export function webGlRenderer(canvas: HTMLCanvasElement): WebGLRenderer {
  // three would log an error before it throws, and after a driver reset a refusal is expected.
  const context = canvas.getContext('webgl2', { antialias: true, powerPreference: 'high-performance' });
  if (!context) throw new Error('The graphics driver has no WebGL2 context to spare.');
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  const loseContext = renderer.forceContextLoss.bind(renderer);
  // The root calls only this, and does so even if the context is lost already, which three would warn of.
  renderer.forceContextLoss = () => {
    renderer.dispose();
    if (!context.isContextLost()) loseContext();
  };
  return renderer;
}
