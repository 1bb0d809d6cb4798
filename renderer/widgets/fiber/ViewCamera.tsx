import { useThree } from '@react-three/fiber';
import { useLayoutEffect } from 'react';
import type { PerspectiveCamera } from 'three';
import { length, subtract } from '../../../core/geometry/vector';
import type { Camera } from '../../../core/session/camera';
import { viewToWorld } from '../../pipelines/view-matrices';

/** The near and far planes, as multiples of the distance to the target. */
const [NEAR, FAR] = [0.01, 1e4];

/** Makes the canvas's camera see what the session's does. */
export function ViewCamera({ camera }: { camera: Camera }): undefined {
  const get = useThree((state) => state.get);
  useLayoutEffect(() => {
    const own = get().camera as PerspectiveCamera;
    const distance = length(subtract(camera.position, camera.target));
    viewToWorld(camera).decompose(own.position, own.quaternion, own.scale);
    Object.assign(own, { fov: camera.fov, near: NEAR * distance, far: FAR * distance });
    own.updateProjectionMatrix();
    own.updateMatrixWorld();
    get().invalidate();
  }, [get, camera]);
}
