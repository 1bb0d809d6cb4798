import {
  CatmullRomCurve3,
  Color,
  Line,
  type LineBasicMaterial,
  Mesh,
  type Object3D,
  Quaternion,
  TubeGeometry,
  Vector3,
} from 'three';
import { AXIS_COLORS } from '../../fiber/axis-colors';

const [X, Y, Z] = AXIS_COLORS;
/** A plane's handle has the colour of its normal. */
const COLORS: Partial<Record<string, string>> = { X, Y, Z, YZ: X, XZ: Y, XY: Z, E: '#ffffff' };
/** The radius of a line, as a fraction of an arrow's length. */
const LINE_RADIUS = 0.016;

/** What the library's drawn gizmo reads as it places its handles. */
interface DrawnGizmo extends Object3D {
  mode: string;
  space: string;
  eye: Vector3;
  worldQuaternion: Quaternion;
}

/**
 * The library mirrors an axis that points away from the eye, so in a front view an arrow would change sides during a
 * drag. It is shown an eye in the positive octant instead.
 */
function keepAxesPositive(gizmo: DrawnGizmo): void {
  const update = gizmo.updateMatrixWorld.bind(gizmo);
  gizmo.updateMatrixWorld = () => {
    const { eye, mode, space } = gizmo;
    const frame = mode === 'scale' || space === 'local' ? gizmo.worldQuaternion : new Quaternion();
    const local = eye.clone().applyQuaternion(frame.clone().invert());
    // The small addend keeps rounding from making a zero negative.
    if (mode !== 'rotate')
      gizmo.eye = local.max(local.clone().negate()).addScalar(1e-6).applyQuaternion(frame);
    update();
    gizmo.eye = eye;
  };
}

/** Gives the library's gizmo the app's colours, and thickens its lines, which are otherwise one device pixel wide. */
export function styleGizmo(controls: Object3D): void {
  const handles: (Line | Mesh)[] = [];
  controls.traverse((part) => {
    if (part.type === 'TransformControlsGizmo') keepAxesPositive(part as DrawnGizmo);
    const isHandle = part.parent?.parent?.type === 'TransformControlsGizmo';
    if (isHandle && (part as { tag?: string }).tag !== 'helper') handles.push(part as Line | Mesh);
  });
  for (const handle of handles) {
    const material = (handle.material as LineBasicMaterial).clone();
    material.color.set(COLORS[handle.name] ?? '#ffffff');
    // The library restores `tempColor` and `tempOpacity` after a highlight.
    const { tempOpacity = material.opacity } = handle.material as { tempOpacity?: number };
    handle.material = Object.assign(material, {
      tempColor: new Color(material.color),
      tempOpacity: Math.max(tempOpacity, 0.45),
    });
    if (!(handle instanceof Line) || handle.name.length > 1) continue;
    const positions = handle.geometry.getAttribute('position');
    const points = Array.from({ length: positions.count }, (_, k) =>
      new Vector3().fromBufferAttribute(positions, k),
    );
    handle.add(
      new Mesh(new TubeGeometry(new CatmullRomCurve3(points), points.length, LINE_RADIUS, 5), material),
    );
  }
}
