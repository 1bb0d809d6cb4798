import { useFrame, useThree } from '@react-three/fiber';
import { type ReactElement, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { Shape } from '../../../../core/scene/scene';
import type { Camera } from '../../../../core/session/camera';
import { Outline } from '../../../pipelines/scene/outline';
import type { Placed } from '../../../pipelines/scene/placement';

export const SELECTION_COLOR = '#ffa033';

interface Props {
  shape: Exclude<Shape, { kind: 'geometry' }>;
  placed: Placed;
  camera: Camera;
}

export function SelectionOutline({ shape, placed, camera }: Props): ReactElement {
  const [outline] = useState(() => new Outline(SELECTION_COLOR));
  useEffect(() => () => outline.dispose(), [outline]);
  const size = useThree((state) => state.size);
  const invalidate = useThree((state) => state.invalidate);
  // A frame that only highlights a handle of the gizmo keeps the mask.
  const isStale = useRef(true);
  useLayoutEffect(() => {
    isStale.current = true;
    invalidate();
  }, [shape, placed, camera, size, invalidate]);
  useFrame((state) => {
    if (isStale.current) outline.update(state.gl, state.camera, size, shape, placed);
    isStale.current = false;
  });
  return <primitive object={outline.edge} />;
}
