import { Line } from '@react-three/drei/core/Line';
import type { ReactElement } from 'react';
import type { Vec3 } from '../../../../core/geometry/vector';
import { orientationOf } from '../../../../core/scene/transform';
import type { QuadLight } from '../../../pipelines/scene/placement';
import { SELECTION_COLOR } from './SelectionOutline';

/** The ends of the segments of a unit square, and of a line along −Y, which is where the light shines. */
// prettier-ignore
const SEGMENTS: Vec3[] = [
  [-0.5, 0, -0.5], [0.5, 0, -0.5], [0.5, 0, -0.5], [0.5, 0, 0.5], [0.5, 0, 0.5], [-0.5, 0, 0.5],
  [-0.5, 0, 0.5], [-0.5, 0, -0.5], [0, 0, 0], [0, -0.7, 0],
];

/** A quad light's edges and direction, which show it from behind and edge on too. */
export function QuadFrame({ light, isSelected }: { light: QuadLight; isSelected: boolean }): ReactElement {
  return (
    <group position={light.position} quaternion={orientationOf(light.rotation).toArray()} scale={light.size}>
      <Line
        segments
        points={SEGMENTS}
        color={isSelected ? SELECTION_COLOR : '#aab0ba'}
        lineWidth={isSelected ? 2 : 1}
        depthTest={false}
      />
    </group>
  );
}
