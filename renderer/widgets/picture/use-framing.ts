import { type RefObject, useContext, useEffect, useMemo } from 'react';
import { boundsOf } from '../../../core/geometry/mesh';
import type { Vec3 } from '../../../core/geometry/vector';
import type { RenderJob } from '../../../core/job/job';
import type { SceneSelection } from '../../../core/scene/scene';
import { isTraced } from '../../../core/views';
import { cornersOf, CUBE, placeItem } from '../../pipelines/scene/placement';
import { type Framable, framePicture, offerFraming } from '../../store/framing';
import { getState } from '../../store/state';
import { WidgetContext } from '../widget-context';

/** The corners of the selection's box, or of the objects with a selected material, or else of all objects. */
function sceneCorners(job: RenderJob, selection: SceneSelection | undefined): Vec3[] {
  const { objects } = job.world;
  const all = objects.map((_, index): SceneSelection => ({ list: 'objects', index }));
  const choices = [
    selection ? [selection] : [],
    all.filter(({ index }) => selection?.list === 'materials' && objects[index].material === selection.index),
    // A floor is many times larger than what stands on it.
    all.filter(({ index }) => objects[index].shape.kind !== 'plane'),
    all,
  ];
  for (const items of choices) {
    const placed = items.flatMap((item) => placeItem(job, item) ?? []);
    if (placed.length > 0) return placed.flatMap(({ bounds, toWorld }) => cornersOf(bounds, toWorld));
  }
  return cornersOf(CUBE);
}

function subjectCorners(job: RenderJob | undefined): Vec3[] {
  if (job && isTraced(job.view))
    return sceneCorners(job, job.view === 'scene' ? getState().selection : undefined);
  return cornersOf(job?.geometry ? boundsOf(job.geometry.mesh.positions) : CUBE);
}

/** Offers a visible picture to the command Frame the Selection. Returns a function that frames this picture. */
export function useFraming(viewport: RefObject<HTMLElement | null>, job: RenderJob | undefined): () => void {
  const { visible } = useContext(WidgetContext);
  const picture = useMemo<Framable>(
    () => ({
      // The widget with the focus comes first, then the one under the pointer, and then the scene.
      priority() {
        const widget = viewport.current?.closest('.widget');
        const ranks = [job?.view === 'scene', widget?.matches(':hover'), widget?.matches(':focus-within')];
        return ranks.lastIndexOf(true);
      },
      subject: () => ({ points: subjectCorners(job), aspect: job ? job.width / job.height : 1 }),
    }),
    [viewport, job],
  );
  useEffect(() => (visible ? offerFraming(picture) : undefined), [visible, picture]);
  return () => framePicture(picture);
}
