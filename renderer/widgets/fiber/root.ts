import { createRoot, extend, type ReconcilerRoot } from '@react-three/fiber';
import {
  AmbientLight,
  BoxGeometry,
  CircleGeometry,
  CylinderGeometry,
  DirectionalLight,
  getConsoleFunction,
  Group,
  Mesh,
  MeshBasicMaterial,
  MeshPhongMaterial,
  PlaneGeometry,
  RingGeometry,
  setConsoleFunction,
  Sprite,
  SpriteMaterial,
} from 'three';

// Only the classes that are used as elements are named, which keeps the rest of three out of the bundle.
// prettier-ignore
extend({
  AmbientLight, BoxGeometry, CircleGeometry, CylinderGeometry, DirectionalLight, Group, Mesh, MeshBasicMaterial,
  MeshPhongMaterial, PlaneGeometry, RingGeometry, Sprite, SpriteMaterial,
});

export type FiberRoot = ReconcilerRoot<HTMLCanvasElement>;

/** A React Three Fiber root. Each makes a `Clock`, whose deprecation warning no user can act on. */
export function createFiberRoot(canvas: HTMLCanvasElement): FiberRoot {
  const log = getConsoleFunction();
  setConsoleFunction(() => undefined);
  try {
    return createRoot(canvas);
  } finally {
    setConsoleFunction(log);
  }
}
