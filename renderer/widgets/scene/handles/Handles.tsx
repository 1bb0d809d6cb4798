import { lazy, memo, type ReactElement, Suspense, useState } from 'react';
import type { RenderJob } from '../../../../core/job/job';
import type { Size } from '../../../pipelines/pipeline';
import { useStore } from '../../../store/state';
import type { Tool } from '../../picture/tools';
import { LightHandles } from './LightHandles';

const SceneCanvas = memo(lazy(() => import('./SceneCanvas')));

/** All that lies over the scene to be handled. The 3D part takes a WebGL context, so it waits until it is needed. */
export function Handles({ job, size, tool }: { job: RenderJob; size: Size; tool: Tool }): ReactElement {
  const selection = useStore((state) => state.selection);
  const [wasNeeded, setWasNeeded] = useState(false);
  if (!wasNeeded && (selection || job.world.lights.some(({ kind }) => kind === 'square'))) setWasNeeded(true);
  return (
    <>
      <Suspense>{wasNeeded && <SceneCanvas {...{ job, selection, tool }} />}</Suspense>
      <LightHandles {...{ job, size }} />
    </>
  );
}
