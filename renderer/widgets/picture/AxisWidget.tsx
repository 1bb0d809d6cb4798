import { GizmoViewport } from '@react-three/drei/core/GizmoViewport';
import type { ThreeEvent } from '@react-three/fiber';
import { type PointerEvent, type ReactElement, useMemo, useState } from 'react';
import { Quaternion, Vector2 } from 'three';
import { useShallow } from 'zustand/shallow';
import type { Vec3 } from '../../../core/geometry/vector';
import { CLICK_SLOP } from '../../controls/drag';
import { viewToWorld } from '../../pipelines/view-matrices';
import { useSession } from '../../store/state';
import { beyondClick, followDragEdit } from '../drag-edit';
import { AXIS_COLORS } from '../fiber/axis-colors';
import { FiberCanvas } from '../fiber/FiberCanvas';
import { axisRenderer } from './axis-renderer';
import { applyTool, lookAlongAxis } from './navigation';

/** The length of an axis in CSS pixels. */
const AXIS_PIXELS = 25;
/** A head is a disc in the middle of a sprite. This is its radius, with a margin, as a fraction of the sprite's side. */
const HEAD_RADIUS = 0.3;
/** Dragging this many pixels orbits as far as dragging across the picture does. */
const DRAG_PIXELS = 200;
const MIDDLE = new Vector2(0.5, 0.5);

function axisAt({ intersections }: ThreeEvent<MouseEvent>): Vec3 | undefined {
  return intersections
    .find(({ object, uv }) => object.type === 'Sprite' && uv && uv.distanceTo(MIDDLE) < HEAD_RADIUS)
    ?.object.position.toArray();
}

function startOrbit(down: PointerEvent): void {
  down.stopPropagation();
  // The canvas captures the pointer, so that a click still reaches it.
  followDragEdit(
    { ...down, currentTarget: down.target as Element },
    beyondClick((x, y) => applyTool('orbit', x / DRAG_PIXELS, y / DRAG_PIXELS)),
  );
}

/** Shows the world's axes as the camera sees them. A click on one looks along it, and a drag orbits. */
export default function AxisWidget(): ReactElement {
  const orientation = useSession(
    useShallow(({ camera }) =>
      new Quaternion().setFromRotationMatrix(viewToWorld(camera)).invert().toArray(),
    ),
  );
  const [isOverAxis, setIsOverAxis] = useState(false);
  const axes = useMemo(
    () => (
      <group
        position-z={-2 * AXIS_PIXELS}
        quaternion={orientation}
        onPointerMove={(event) => setIsOverAxis(axisAt(event) !== undefined)}
        onPointerLeave={() => setIsOverAxis(false)}
        onClick={(event) => {
          event.stopPropagation();
          const axis = axisAt(event);
          if (axis && event.delta < CLICK_SLOP) lookAlongAxis(axis);
        }}
      >
        {/* drei's own handlers would move a camera that the session knows nothing of. */}
        <GizmoViewport
          disabled
          scale={AXIS_PIXELS}
          axisColors={AXIS_COLORS}
          axisHeadScale={1.3}
          font="bold 23px 'Inter Variable', sans-serif"
        />
      </group>
    ),
    [orientation],
  );
  return (
    <div
      className="axis-widget viewport-overlay"
      role="img"
      aria-label="Axes"
      data-help="Click an axis to look along it, and again to look from the other side (X, Y or Z)"
      style={isOverAxis ? { cursor: 'pointer' } : undefined}
      onPointerDown={startOrbit}
      onClick={(event) => event.stopPropagation()}
    >
      <FiberCanvas renderer={axisRenderer} orthographic>
        {axes}
      </FiberCanvas>
    </div>
  );
}
