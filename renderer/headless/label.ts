import type { GpuTasks } from '../../core/gpu-tasks';

/** Draws lines of text as RGBA, bottom row first. A line that would not fit is condensed. */
export function drawLabel({ lines, width, height }: Parameters<GpuTasks['drawLabel']>[0]): Uint8Array {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  if (!context) throw new Error('There is not enough memory for a label.');
  const step = height / (lines.length + 0.5);
  context.fillStyle = '#1c1e22';
  context.fillRect(0, 0, width, height);
  // Pictures have their bottom row first.
  context.setTransform(1, 0, 0, -1, 0, height);
  context.font = `${Math.round(0.78 * step)}px sans-serif`;
  context.fillStyle = '#e6e6e6';
  for (const [k, line] of lines.entries()) context.fillText(line, step / 2, (k + 1) * step, width - step);
  return new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
}
