import { type ReactElement, useMemo } from 'react';
import type { RenderJob } from '../../../../core/job/job';
import type { SceneSelection } from '../../../../core/scene/scene';
import { userSdfs } from '../../../../core/scene/sdf';
import { onSharedGpu } from '../../../pipelines/gpu/shared-gpu';
import { checkUserSdfs } from '../../../pipelines/scene/inspect';
import { placeItem } from '../../../pipelines/scene/placement';
import { isTransformTool } from '../../../store/gizmo';
import { FiberCanvas } from '../../fiber/FiberCanvas';
import { ViewCamera } from '../../fiber/ViewCamera';
import type { Tool } from '../../picture/tools';
import { useLatest } from '../../use-latest';
import { Gizmo } from './Gizmo';
import { QuadFrame } from './QuadFrame';
import { SelectionOutline } from './SelectionOutline';

/** Whether a user's SDF is known to compile and to end. One that does not would hang the GPU at the outline's size. */
function useIsSafe(glsl: string | undefined): boolean {
  const { value: checked } = useLatest(
    useMemo(
      () => async () => {
        if (glsl === undefined) return undefined;
        const generated = { glsl: userSdfs([{ glsl, name: '' }]), name: '' };
        await onSharedGpu((gpu) => checkUserSdfs(gpu, generated, 1));
        return glsl;
      },
      [glsl],
    ),
  );
  return glsl === undefined || checked === glsl;
}

interface Props {
  job: RenderJob;
  selection?: SceneSelection;
  tool: Tool;
}

/** What is drawn in 3D over the scene: the quad lights' frames, and the selection's outline and gizmo. */
export default function SceneCanvas({ job, selection, tool }: Props): ReactElement {
  const { world, assets, time, camera } = job;
  const item = selection && world[selection.list].at(selection.index);
  const shape = item && 'shape' in item && item.shape.kind !== 'geometry' ? item.shape : undefined;
  const placed = useMemo(
    () => selection && placeItem({ world, assets, time }, selection),
    [world, assets, time, selection],
  );
  const isSafe = useIsSafe(shape?.kind === 'field' ? shape.glsl : undefined);
  return (
    <div className="scene-canvas viewport-overlay">
      <FiberCanvas>
        <ViewCamera camera={camera} />
        {shape && placed && isSafe && <SelectionOutline {...{ shape, placed, camera }} />}
        {world.lights.map(
          (light, index) =>
            light.kind === 'square' && <QuadFrame key={index} light={light} isSelected={light === item} />,
        )}
        {item && 'position' in item && isTransformTool(tool) && (
          <Gizmo {...{ tool, selection }} transform={item} />
        )}
      </FiberCanvas>
    </div>
  );
}
