/** The transforms of UsdGeomXformable and UsdGeomPointInstancer. USD's row-major matrices of row vectors are three's. */
import { MathUtils, Matrix4, Quaternion, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import type { Prim } from './prim';

const [RESET, INVERT] = ['!resetXformStack!', '!invert!'];

/** A prim's transform, given its parent's and that of the stage. */
export function transformOf(prim: Prim, parent: Matrix4, stage: Matrix4): Matrix4 {
  const order = prim.attribute('xformOpOrder')?.value;
  const matrix = parent.clone();
  for (const op of Array.isArray(order) ? order.map(String) : []) {
    if (op === RESET) matrix.copy(stage);
    else if (op.startsWith(INVERT)) matrix.multiply(matrixOf(prim, op.slice(INVERT.length)).invert());
    else matrix.multiply(matrixOf(prim, op));
  }
  return matrix;
}

function matrixOf(prim: Prim, op: string): Matrix4 {
  const matrix = new Matrix4();
  const values = prim.numbers(op);
  if (!values) return matrix;
  const [, kind, axes = ''] = /^xformOp:([a-z]+)([XYZ]*)/.exec(op) ?? [];
  const vector = (blank: number): Vector3 =>
    axes
      ? new Vector3().setScalar(blank).setComponent('XYZ'.indexOf(axes), values[0])
      : new Vector3().fromArray(values);
  switch (kind) {
    case 'transform':
      return matrix.fromArray(values);
    case 'translate':
      return matrix.setPosition(vector(0));
    case 'scale':
      return matrix.scale(vector(1));
    case 'orient':
      return matrix.makeRotationFromQuaternion(quaternionAt(values, 0));
    case 'rotate':
      // The first axis of the name turns first. Three angles are always those about X, Y and Z.
      for (const letter of axes) {
        const axis = 'XYZ'.indexOf(letter);
        const angle = MathUtils.degToRad(values[axes.length === 1 ? 0 : axis]);
        matrix.premultiply(new Matrix4().makeRotationAxis(new Vector3().setComponent(axis, 1), angle));
      }
      return matrix;
    default:
      throw new InputError(`its prim ${prim.name} has the unknown transform ${op}`);
  }
}

function quaternionAt(values: ArrayLike<number>, index: number): Quaternion {
  return new Quaternion().fromArray(values, 4 * index).normalize();
}

/** Each instance of a PointInstancer, in its coordinates. */
export function* instancesOf(instancer: Prim): Generator<{ prototype: Prim; matrix: Matrix4 }> {
  const prototypes = instancer.targets('prototypes');
  const [indices = [], positions = [], scales = []] = ['protoIndices', 'positions', 'scales'].map((name) =>
    instancer.numbers(name),
  );
  const orientations = instancer.numbers('orientationsf') ?? instancer.numbers('orientations') ?? [];
  for (let k = 0; k < indices.length; k++) {
    const prototype = prototypes[indices[k]]?.prim;
    const matrix = new Matrix4().compose(
      new Vector3().fromArray(positions, 3 * k),
      orientations.length > 0 ? quaternionAt(orientations, k) : new Quaternion(),
      scales.length > 0 ? new Vector3().fromArray(scales, 3 * k) : new Vector3(1, 1, 1),
    );
    if (prototype) yield { prototype, matrix };
  }
}
