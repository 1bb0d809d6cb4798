import type { Renderer } from '@react-three/fiber';
import { Mesh, type MeshBasicMaterial, type Object3D, type Scene, Sprite, Vector3 } from 'three';

/** The width of an axis in CSS pixels. */
const LINE_WIDTH = 2;

/**
 * Paints drei's GizmoViewport, which is six sprites and three rods, on a 2D canvas, as an orthographic camera sees it.
 * With WebGL, each picture would take a second of the browser's 16 contexts, and each frame would wait for the picture's.
 */
export function axisRenderer(canvas: HTMLCanvasElement): Renderer {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('There is not enough memory for a canvas.');
  let pixelRatio = 1;
  const placeOf = (part: Object3D): Vector3 => new Vector3().setFromMatrixPosition(part.matrixWorld);

  const paint = (part: Object3D): void => {
    const { x, y } = placeOf(part);
    if (part instanceof Sprite) {
      const side = part.getWorldScale(new Vector3()).x;
      context.globalAlpha = part.material.opacity;
      context.drawImage(
        part.material.map?.image as HTMLCanvasElement,
        x - side / 2,
        -y - side / 2,
        side,
        side,
      );
    } else if (part instanceof Mesh) {
      // A rod begins at the origin, so it ends twice as far out as its centre.
      const strokeStyle = (part.material as MeshBasicMaterial).color.getStyle();
      Object.assign(context, { strokeStyle, globalAlpha: 1, lineWidth: LINE_WIDTH });
      context.stroke(new Path2D(`M0 0L${2 * x} ${-2 * y}`));
    }
  };

  const renderer = {
    capabilities: { getMaxAnisotropy: () => 1 },
    setPixelRatio: (ratio: number) => (pixelRatio = ratio),
    setSize(width: number, height: number): void {
      [canvas.width, canvas.height] = [width, height].map((side) => Math.round(side * pixelRatio));
    },
    render(scene: Scene): void {
      const parts: Object3D[] = [];
      scene.updateMatrixWorld();
      scene.traverse((part) => parts.push(part));
      context.resetTransform();
      context.clearRect(0, 0, canvas.width, canvas.height);
      context.setTransform(pixelRatio, 0, 0, pixelRatio, canvas.width / 2, canvas.height / 2);
      // A head covers its own rod, even where that is nearer.
      const depthOf = (part: Object3D): number =>
        placeOf(part).z - (part instanceof Mesh ? 0.5 * part.getWorldScale(new Vector3()).x : 0);
      for (const part of parts.sort((a, b) => depthOf(a) - depthOf(b))) paint(part);
    },
  };
  return renderer;
}
