import { Lightbulb, Sun } from 'lucide-react';
import type { PointerEvent, ReactElement } from 'react';
import type { RenderJob } from '../../../../core/job/job';
import type { Size } from '../../../pipelines/pipeline';
import { isSnapping } from '../../../store/gizmo';
import { select } from '../../../store/scene';
import { useStore } from '../../../store/state';
import { beyondClick, followDragEdit } from '../../drag-edit';
import { type LightHandle, lightHandlesOf, type Point } from './light-handles';

const ICONS = { square: Lightbulb, directional: Sun };

function startDrag(down: PointerEvent, handle: LightHandle): void {
  if (down.button !== 0 || down.altKey || down.shiftKey) return;
  down.stopPropagation();
  if (handle.index !== undefined) select({ list: 'lights', index: handle.index });
  let offset: Point = [0, 0];
  followDragEdit(
    down,
    beyondClick((x, y, event) => {
      offset = [offset[0] + x, offset[1] + y];
      handle.drag(offset, isSnapping(event));
    }),
  );
}

/** A handle for each light, to pick it and to drag it. From the keyboard, the outliner and the arrow keys do that. */
export function LightHandles({ job, size }: { job: RenderJob; size: Size }): ReactElement[] {
  const selected = useStore(({ selection }) => (selection?.list === 'lights' ? selection.index : -1));
  return lightHandlesOf(job, size).map((handle) => {
    const { name, index = 'shared', kind, at, isRemote } = handle;
    const Icon = ICONS[kind];
    const remark = kind === 'square' ? ', outside the picture' : ', from behind';
    return (
      <div
        key={index}
        className="light-handle viewport-overlay"
        role="img"
        aria-label={`Handle of ${name}`}
        data-help={`${name}${isRemote ? remark : ''}. Drag to move it`}
        data-selected={index === selected}
        data-remote={isRemote}
        style={{ left: size.width / 2 + at[0], top: size.height / 2 - at[1] }}
        onPointerDown={(event) => startDrag(event, handle)}
        onClick={(event) => event.stopPropagation()}
      >
        <Icon size={13} aria-hidden />
        {kind === 'directional' && (
          <span
            className="light-ray"
            style={{ rotate: `${Math.atan2(at[1], -at[0])}rad`, width: Math.hypot(...at) / 4 }}
          />
        )}
      </div>
    );
  });
}
