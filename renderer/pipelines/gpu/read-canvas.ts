import { InputError } from '../../../core/errors';

/** Reads a context's canvas. Call it in the same task as the draw, since a canvas is cleared once it has been shown. */
export function readCanvas(gl: WebGLRenderingContext | WebGL2RenderingContext): Uint8Array {
  const { width, height } = gl.canvas;
  if (gl.drawingBufferWidth < width || gl.drawingBufferHeight < height)
    throw new InputError(
      `This GPU draws at most ${gl.drawingBufferWidth}×${gl.drawingBufferHeight} pixels of such a picture.`,
    );
  const pixels = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}
