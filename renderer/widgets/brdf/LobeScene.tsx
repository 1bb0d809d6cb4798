import { type ReactElement, useEffect } from 'react';
import { type BufferGeometry, DoubleSide, Quaternion, Vector3 } from 'three';
import { reflectAbout } from '../../../core/brdf/lobe';
import { subtract, type Vec3 } from '../../../core/geometry/vector';
import type { Camera } from '../../../core/session/camera';
import { ViewCamera } from '../fiber/ViewCamera';
import { toYUp } from './lobe-geometry';

const COLORS = { ground: '#24272d', grid: '#4b515c', light: '#f0e442', mirror: '#cc79a7', normal: '#979da8' };
const NORMAL: Vec3 = [0, 0, 1];
/** Lengths, where the lobe's is 1. Lines are meshes, so that an export of any size looks the same. */
const [ROD_LENGTH, LINE_WIDTH] = [1.15, 0.005];

export interface LobePlot {
  geometry: BufferGeometry;
  /** The direction to the light, in the BRDF's frame. */
  toLight: Vec3;
  color: string;
  camera: Camera;
}

function Rod({ along, color }: { along: Vec3; color: string }): ReactElement {
  const direction = new Vector3(...toYUp(along));
  return (
    <mesh
      quaternion={new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), direction).toArray()}
      position={direction.multiplyScalar(ROD_LENGTH / 2).toArray()}
    >
      <cylinderGeometry args={[LINE_WIDTH, LINE_WIDTH, ROD_LENGTH, 8]} />
      <meshBasicMaterial color={color} />
    </mesh>
  );
}

/** The tangent plane, with rings 0.25 apart and spokes 30° apart. */
function Ground(): ReactElement {
  const ink = <meshBasicMaterial color={COLORS.grid} side={DoubleSide} />;
  return (
    <group rotation-x={-Math.PI / 2}>
      <mesh>
        <circleGeometry args={[1, 96]} />
        <meshBasicMaterial color={COLORS.ground} side={DoubleSide} polygonOffset polygonOffsetFactor={2} />
      </mesh>
      {[0.25, 0.5, 0.75, 1].map((radius) => (
        <mesh key={radius}>
          <ringGeometry args={[radius - LINE_WIDTH, radius + LINE_WIDTH, 96]} />
          {ink}
        </mesh>
      ))}
      {[0, 1, 2, 3, 4, 5].map((spoke) => (
        <mesh key={spoke} rotation-z={(spoke * Math.PI) / 6}>
          <planeGeometry args={[2, 1.5 * LINE_WIDTH]} />
          {ink}
        </mesh>
      ))}
    </group>
  );
}

/** A BRDF as a 3D polar plot in a headlight, with rods for the light, the mirror direction and the normal. */
export function LobeScene({ geometry, toLight, color, camera }: LobePlot): ReactElement {
  useEffect(() => () => geometry.dispose(), [geometry]);
  return (
    <>
      <ViewCamera camera={camera} />
      <ambientLight intensity={0.35} />
      <directionalLight position={subtract(camera.position, camera.target)} intensity={2.6} />
      <mesh geometry={geometry}>
        <meshPhongMaterial color={color} side={DoubleSide} />
      </mesh>
      <Ground />
      <Rod along={toLight} color={COLORS.light} />
      <Rod along={reflectAbout(toLight, NORMAL)} color={COLORS.mirror} />
      <Rod along={NORMAL} color={COLORS.normal} />
    </>
  );
}
