import type { ReactElement } from 'react';
import type { Picture } from '../../../core/gpu-tasks';
import { readCanvas } from '../../pipelines/gpu/read-canvas';
import type { Size } from '../../pipelines/pipeline';
import { pictureOfLevels } from '../../pipelines/still';
import { FiberCanvas } from '../fiber/FiberCanvas';
import { createFiberRoot } from '../fiber/root';
import { webGlRenderer } from '../fiber/webgl-renderer';
import { type LobePlot, LobeScene } from './LobeScene';

/** Draws the plot on black at any size, on a context of its own. */
export async function lobePicture(plot: LobePlot, size: Size): Promise<Picture> {
  const canvas = document.createElement('canvas');
  const gl = webGlRenderer(canvas);
  const root = createFiberRoot(canvas);
  try {
    gl.setClearColor(0, 1);
    await root.configure({ gl, flat: true, frameloop: 'never', dpr: 1, size: { ...size, top: 0, left: 0 } });
    root
      .render(<LobeScene {...plot} />)
      .getState()
      .advance(0);
    const levels = readCanvas(gl.getContext());
    if (gl.getContext().isContextLost())
      throw new Error('The graphics driver ran out of memory or was reset. Try a smaller size.');
    return pictureOfLevels(size, levels);
  } finally {
    root.unmount();
  }
}

interface Props {
  plot: LobePlot;
  onFault: (message: string | undefined) => void;
}

export default function LobeCanvas({ plot, onFault }: Props): ReactElement {
  return (
    <FiberCanvas onFault={onFault}>
      <LobeScene {...plot} />
    </FiberCanvas>
  );
}
