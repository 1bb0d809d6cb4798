/** Turns the state of drei's TransformControls during a drag into the selection's new transform. */
import { type Camera, type Object3D, Plane, Ray, Vector3 } from 'three';
import type { Vec3 } from '../../../../core/geometry/vector';
import { degrees } from '../../../../core/numbers';
import {
  localAxes,
  moved,
  rotated,
  scaled,
  snapped,
  type Transform,
  WORLD_AXES,
} from '../../../../core/scene/transform';
import { type TransformTool, useGizmoOptions } from '../../../store/gizmo';

/** The properties of the controls that three documents or observes, but that drei's types call private. */
export interface GizmoState {
  /** The handle's name: its axes, E for the ring about the line of sight, or XYZE for the trackball. */
  axis: string | null;
  dragging: boolean;
  camera: Camera;
  object: Object3D;
  eye: Vector3;
  /** Where the drag began and where it is now, relative to the gizmo's centre. */
  pointStart: Vector3;
  pointEnd: Vector3;
  rotationAxis: Vector3;
  rotationAngle: number;
}

/** A ring is seen nearly edge on below this cosine between its axis and the line of sight. */
const EDGE_ON = 0.25;
/** A drag through the gizmo's centre stops at this factor, since a size cannot be negative. */
const MIN_FACTOR = 0.01;

/**
 * The angle that the pointer has swept in a ring's plane. The library's own angle is proportional to a straight drag,
 * which suits only a ring that is seen edge on, and is 0 for one that faces the camera.
 */
function sweptAngle(gizmo: GizmoState, centre: Vector3, axis: Vector3): number {
  if (Math.abs(axis.dot(gizmo.eye)) < EDGE_ON) return gizmo.rotationAngle;
  const eye = gizmo.camera.position.clone().sub(centre);
  const [from, to] = [gizmo.pointStart, gizmo.pointEnd].map(
    (point) =>
      new Ray(eye, point.clone().sub(eye).normalize()).intersectPlane(new Plane(axis), new Vector3()) ??
      point.clone().projectOnPlane(axis),
  );
  return Math.atan2(from.clone().cross(to).dot(axis), from.dot(to));
}

export function draggedTransform(
  gizmo: GizmoState,
  tool: TransformTool,
  start: Transform,
  snaps: boolean,
): Transform {
  const { isLocal, steps } = useGizmoOptions.getState();
  const step = snaps ? steps[tool] : 0;
  const axes = isLocal ? localAxes(start) : WORLD_AXES;
  const centre = new Vector3(...start.position);
  if (tool === 'move') return moved(start, gizmo.object.position.clone().sub(centre).toArray(), axes, step);
  if (tool === 'scale') {
    const factorOf = (factor: number): number => Math.max(1 + snapped(factor - 1, step / 100), MIN_FACTOR);
    return scaled(start, gizmo.object.scale.toArray().map(factorOf) as Vec3);
  }
  const ring = axes.find((_, k) => 'XYZ'[k] === gizmo.axis);
  const angle = ring ? sweptAngle(gizmo, centre, new Vector3(...ring)) : gizmo.rotationAngle;
  return rotated(start, ring ?? gizmo.rotationAxis.toArray(), snapped(degrees(angle), step));
}
