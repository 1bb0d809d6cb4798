/** Where FBX puts a model. The formulas are those of the FBX SDK's "Computing transformation matrices". */
import { Euler, type EulerOrder, MathUtils, Matrix4, Vector3 } from 'three';
import { InputError } from '../../../core/errors';
import { MAX_NODE_DEPTH, requireAtMost } from '../../../core/limits';
import type { FbxObject, Properties } from './objects';

/** FBX names the axis that turns first, and three.js the one that turns last. */
const ROTATION_ORDERS: EulerOrder[] = ['ZYX', 'YZX', 'XZY', 'ZXY', 'YXZ', 'XYZ'];
/** The values of `InheritType` that do not simply multiply by the parent's matrix: RrSs and Rrs. */
const [SCALES_AFTER_TURNING, IGNORES_PARENT_SCALE] = [0, 2];

interface Pose {
  matrix: Matrix4;
  /** The product of the rotations down to this model. */
  rotation: Matrix4;
  localScale: Matrix4;
}

const ROOT: Pose = { matrix: new Matrix4(), rotation: new Matrix4(), localScale: new Matrix4() };

export class Transforms {
  private readonly poses = new Map<FbxObject, Pose>();

  /** From a model's coordinates to the file's. */
  matrixOf(model: FbxObject): Matrix4 {
    return this.poseOf(model, 0).matrix;
  }

  private poseOf(model: FbxObject | undefined, depth: number): Pose {
    if (!model) return ROOT;
    requireAtMost(depth, MAX_NODE_DEPTH, 'levels of nodes');
    const pose = this.poses.get(model) ?? childPose(this.poseOf(model.parent, depth + 1), model.properties);
    this.poses.set(model, pose);
    return pose;
  }
}

function childPose(parent: Pose, properties: Properties): Pose {
  const shift = (name: string): Matrix4 => translationOf(properties, name);
  const localScale = scaleOf(properties, 'Lcl Scaling');
  const localRotation = properties.number('RotationActive', 0)
    ? product(
        rotationOf(properties, 'PreRotation'),
        rotationOf(properties, 'Lcl Rotation', ROTATION_ORDERS[properties.number('RotationOrder', 0)]),
        rotationOf(properties, 'PostRotation').invert(),
      )
    : rotationOf(properties, 'Lcl Rotation');
  const matrix = product(
    parent.matrix,
    ...['Lcl Translation', 'RotationOffset', 'RotationPivot'].map(shift),
    localRotation,
    shift('RotationPivot').invert(),
    ...['ScalingOffset', 'ScalingPivot'].map(shift),
    localScale,
    shift('ScalingPivot').invert(),
  );
  const rotation = product(parent.rotation, localRotation);

  const inheritance = properties.number('InheritType', SCALES_AFTER_TURNING);
  if (inheritance !== SCALES_AFTER_TURNING && inheritance !== IGNORES_PARENT_SCALE)
    return { matrix, rotation, localScale };
  const inherited = product(parent.rotation.clone().invert(), parent.matrix).setPosition(0, 0, 0);
  if (inheritance === IGNORES_PARENT_SCALE) inherited.multiply(parent.localScale.clone().invert());
  return { matrix: product(rotation, inherited, localScale).copyPosition(matrix), rotation, localScale };
}

/** The transform of a model's own geometry, which its children do not inherit. */
export function geometricTransform({ properties }: FbxObject): Matrix4 {
  return product(
    translationOf(properties, 'GeometricTranslation'),
    rotationOf(properties, 'GeometricRotation'),
    scaleOf(properties, 'GeometricScaling'),
  );
}

/** From the file's axes to those with +X right, +Y up and +Z to the front. */
export function axesOf(settings: Properties): Matrix4 {
  const [right, up, front] = ['CoordAxis', 'UpAxis', 'FrontAxis'].map((name, fallback) => {
    const axis = settings.number(name, fallback);
    const sign = settings.number(`${name}Sign`, 1) < 0 ? -1 : 1;
    return new Vector3(Number(axis === 0), Number(axis === 1), Number(axis === 2)).multiplyScalar(sign);
  });
  const axes = new Matrix4().makeBasis(right, up, front).transpose();
  if (axes.determinant() === 0)
    throw new InputError('its up, front and right axes are not X, Y and Z in some order');
  return axes;
}

export function product(...matrices: Matrix4[]): Matrix4 {
  return matrices.reduce((result, matrix) => result.multiply(matrix), new Matrix4());
}

export function translationOf(properties: Properties, name: string): Matrix4 {
  return new Matrix4().setPosition(...(properties.vector(name) ?? [0, 0, 0]));
}

export function rotationOf(properties: Properties, name: string, order: EulerOrder = 'ZYX'): Matrix4 {
  const [x, y, z] = (properties.vector(name) ?? [0, 0, 0]).map((degrees) => MathUtils.degToRad(degrees));
  return new Matrix4().makeRotationFromEuler(new Euler(x, y, z, order));
}

export function scaleOf(properties: Properties, name: string): Matrix4 {
  return new Matrix4().makeScale(...(properties.vector(name) ?? [1, 1, 1]));
}
