import { TransformControls } from '@react-three/drei/core/TransformControls';
import { useThree } from '@react-three/fiber';
import {
  type ComponentRef,
  type ReactElement,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useState,
} from 'react';
import { Object3D } from 'three';
import type { SceneSelection } from '../../../../core/scene/scene';
import { orientationOf, type Transform } from '../../../../core/scene/transform';
import { isSnapping, type TransformTool, useGizmoOptions } from '../../../store/gizmo';
import { setTransform } from '../../../store/scene';
import { beginDragEdit } from '../../drag-edit';
import { draggedTransform, type GizmoState } from './gizmo-drag';
import { styleGizmo } from './gizmo-style';

const MODES = { move: 'translate', rotate: 'rotate', scale: 'scale' } as const;
/** The length of an arrow in CSS pixels. At a size of 1, the library's is this fraction of the picture's height. */
const [ARROW_PIXELS, ARROW_FRACTION] = [72, 0.95 / 7];

type Controls = ComponentRef<typeof TransformControls>;

function place(pivot: Object3D, { position, rotation }: Transform): void {
  pivot.position.set(...position);
  pivot.quaternion.copy(orientationOf(rotation));
  pivot.scale.setScalar(1);
}

interface Props {
  tool: TransformTool;
  selection: SceneSelection;
  transform: Transform;
}

/** The move, rotate or scale gizmo. It drags an empty pivot, and each movement of that is written to the session. */
export function Gizmo({ tool, selection, transform }: Props): ReactElement {
  const canvas = useThree(({ gl }) => gl.domElement);
  const height = useThree(({ size }) => size.height);
  const invalidate = useThree((state) => state.invalidate);
  const isLocal = useGizmoOptions((options) => options.isLocal);
  const [pivot] = useState(() => new Object3D());
  const [controls, setControls] = useState<Controls | null>(null);
  useLayoutEffect(() => {
    place(pivot, transform);
    invalidate();
  }, [pivot, transform, invalidate]);

  const startDrag = useEffectEvent((down: PointerEvent, gizmo: Controls & Object3D) => {
    const state = gizmo as unknown as GizmoState;
    let keys = down;
    const noteKeys = (event: PointerEvent): void => void (keys = event);
    const apply = (): void => {
      const dragged = draggedTransform(state, tool, transform, isSnapping(keys));
      place(pivot, dragged);
      setTransform(selection, dragged);
    };
    canvas.setPointerCapture(down.pointerId);
    canvas.addEventListener('pointermove', noteKeys);
    gizmo.addEventListener('objectChange' as never, apply);
    beginDragEdit(canvas, () => {
      canvas.removeEventListener('pointermove', noteKeys);
      gizmo.removeEventListener('objectChange' as never, apply);
      Object.assign(state, { dragging: false, axis: null });
    });
  });

  useEffect(() => {
    if (!controls) return undefined;
    const state = controls as unknown as GizmoState;
    let isGrabbed = false;
    // The library's own listener has run by now. A press on a handle must neither orbit nor pick.
    const onPointerDown = (event: PointerEvent): void => {
      isGrabbed = state.dragging;
      if (!isGrabbed) return;
      event.stopPropagation();
      startDrag(event, controls);
    };
    const onClick = (event: MouseEvent): void => {
      if (isGrabbed) event.stopPropagation();
    };
    // The plane of a drag depends on the handle, and a quick press comes before the frame that would update it.
    const onAxisChange = (): void => {
      controls.updateMatrixWorld();
      canvas.style.setProperty('cursor', state.axis ? 'pointer' : '');
    };
    styleGizmo(controls);
    invalidate();
    canvas.addEventListener('pointerdown', onPointerDown);
    canvas.addEventListener('click', onClick);
    controls.addEventListener('axis-changed' as never, onAxisChange);
    return () => {
      canvas.removeEventListener('pointerdown', onPointerDown);
      canvas.removeEventListener('click', onClick);
      canvas.style.removeProperty('cursor');
      // drei leaves the controls' listeners on the canvas.
      controls.dispose();
    };
  }, [controls, canvas, invalidate]);

  return (
    <>
      <primitive object={pivot} />
      <TransformControls
        ref={setControls}
        object={pivot}
        domElement={canvas}
        mode={MODES[tool]}
        space={isLocal ? 'local' : 'world'}
        size={Math.min(ARROW_PIXELS / height, 0.3) / ARROW_FRACTION}
      />
    </>
  );
}
