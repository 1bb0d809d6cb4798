/** The outline of the selection's whole silhouette, hidden parts included. It is drawn over a picture, never into it. */
import {
  BackSide,
  Box2,
  BoxGeometry,
  BufferGeometry,
  type Camera,
  Color,
  DoubleSide,
  GLSL3,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  Mesh,
  PlaneGeometry,
  RawShaderMaterial,
  RedFormat,
  Vector2,
  Vector3,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { SHAPE } from '../../../core/gpu-layout/scene';
import type { Shape } from '../../../core/scene/scene';
import { userSdfs } from '../../../core/scene/sdf';
import { dispose, Memo } from '../gpu/memo';
import { assembleShader, type Defines } from '../gpu/shader-source';
import type { Size } from '../pipeline';
import { cornersOf, type Placed } from './placement';

/** The line's width in CSS pixels. */
const WIDTH = 2;

type OutlinedShape = Exclude<Shape, { kind: 'geometry' }>;

function shaderMaterial(name: string, defines?: Defines, generated?: string): RawShaderMaterial {
  return new RawShaderMaterial({
    glslVersion: GLSL3,
    vertexShader: assembleShader(`${name}.vert`),
    fragmentShader: assembleShader(`${name}.frag`, defines, undefined, generated),
    depthTest: false,
    depthWrite: false,
  });
}

function maskMaterial(shape: OutlinedShape): RawShaderMaterial {
  const isMesh = shape.kind === 'mesh';
  const material = shaderMaterial(
    'outline/mask',
    { IS_MESH: isMesh, SELECTED_SHAPE: SHAPE.indexOf(shape.kind) },
    userSdfs(shape.kind === 'field' ? [{ glsl: shape.glsl, name: '' }] : []),
  );
  // A cube's back faces are seen from inside it too.
  return Object.assign(material, { side: isMesh ? DoubleSide : BackSide, uniforms: { localEye: {} } });
}

function maskGeometry({ mesh }: Placed): BufferGeometry {
  if (!mesh) return new BoxGeometry(1.001, 1.001, 1.001);
  const geometry = new BufferGeometry();
  geometry.setAttribute(
    'position',
    new InterleavedBufferAttribute(new InterleavedBuffer(mesh.positions, 4), 3, 0),
  );
  geometry.setDrawRange(0, 3 * mesh.trianglesWithoutCaps);
  return geometry;
}

/** The part of clip space that holds the outline, so that a small object costs few pixels. */
function regionOf({ bounds, toWorld }: Placed, camera: Camera, margin: Vector2): number[] {
  const corners = cornersOf(bounds, toWorld).map((corner) => new Vector3(...corner));
  const whole = new Box2(new Vector2(-1, -1), new Vector2(1, 1));
  const isAhead = corners.every((corner) => corner.clone().applyMatrix4(camera.matrixWorldInverse).z < 0);
  const points = corners.map((corner) => new Vector2().copy(corner.project(camera)));
  const { min, max } = isAhead ? new Box2().setFromPoints(points).expandByVector(margin) : whole;
  return [...whole.clampPoint(min, new Vector2()), ...whole.clampPoint(max, new Vector2())];
}

export class Outline {
  /** The line, as an object to put in a scene. It shows what `update` drew last. */
  readonly edge = new Mesh(new PlaneGeometry(), shaderMaterial('outline/edge'));
  private readonly mask = new WebGLRenderTarget(1, 1, { depthBuffer: false, format: RedFormat });
  private readonly material = new Memo<RawShaderMaterial>(dispose);
  private readonly geometry = new Memo<BufferGeometry>(dispose);

  constructor(color: string) {
    Object.assign(this.edge, { frustumCulled: false, renderOrder: -1 });
    this.edge.material.transparent = true;
    this.edge.material.uniforms = {
      mask: { value: this.mask.texture },
      tint: { value: new Color(color).convertLinearToSRGB() },
      width: { value: new Vector2() },
      region: { value: [0, 0, 0, 0] },
    };
  }

  /** `size` is in CSS pixels. The mask has no more than that, since an SDF is sphere-traced at each. */
  update(renderer: WebGLRenderer, camera: Camera, size: Size, shape: OutlinedShape, placed: Placed): void {
    const material = this.material.get([shape.kind, shape.kind === 'field' && shape.glsl], () =>
      maskMaterial(shape),
    );
    material.uniforms.localEye.value = camera.position.clone().applyMatrix4(placed.toWorld.clone().invert());
    const body = new Mesh(
      this.geometry.get([placed.mesh], () => maskGeometry(placed)),
      material,
    );
    Object.assign(body, { frustumCulled: false, matrixAutoUpdate: false, matrixWorld: placed.toWorld });
    body.matrixWorldAutoUpdate = false;

    this.mask.setSize(size.width, size.height);
    // Sorting would read every vertex, to find the mesh's centre.
    renderer.sortObjects = false;
    renderer.setRenderTarget(this.mask);
    renderer.render(body, camera);
    renderer.setRenderTarget(null);
    renderer.sortObjects = true;

    const width = new Vector2(WIDTH / size.width, WIDTH / size.height);
    this.edge.material.uniforms.width.value = width;
    this.edge.material.uniforms.region.value = regionOf(placed, camera, width.clone().multiplyScalar(4));
  }

  dispose(): void {
    for (const each of [this.mask, this.material, this.geometry, this.edge.geometry, this.edge.material])
      each.dispose();
  }
}
