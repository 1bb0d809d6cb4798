import { Box2, Box3, type Matrix4, Vector2, Vector3, Vector4 } from 'three';
import { clamp } from '../../../core/numbers';
import type { Size } from '../pipeline';

/** The cells along each axis. One box around the whole mesh would cover about twice the pixels. */
const SIDE = 6;

type Span = [first: number, count: number];
export type ScreenRectangle = Record<'rows' | 'columns', Span>;

export function unionOf(a: ScreenRectangle, b: ScreenRectangle): ScreenRectangle {
  const join = (spans: Span[]): Span => {
    const start = Math.min(...spans.map(([first]) => first));
    return [start, Math.max(...spans.map(([first, count]) => first + count)) - start];
  };
  return { rows: join([a.rows, b.rows]), columns: join([a.columns, b.columns]) };
}

/** Finds the pixels that a unit-sized mesh may cover, so that a pass need not shade the background around it. */
export class ScreenBounds {
  /** The corners of the boxes around each cell's vertices. Their convex hull holds every triangle. */
  private readonly corners: Vector4[];

  constructor(positions: Float32Array) {
    const boxes = Array.from({ length: SIDE ** 3 }, () => new Box3());
    const cellOf = (coordinate: number): number => clamp(Math.floor(SIDE * (coordinate + 0.5)), 0, SIDE - 1);
    const point = new Vector3();
    for (let at = 0; at < positions.length; at += 3) {
      const { x, y, z } = point.fromArray(positions, at);
      boxes[cellOf(x) + SIDE * (cellOf(y) + SIDE * cellOf(z))].expandByPoint(point);
    }
    this.corners = boxes
      .filter((box) => !box.isEmpty())
      .flatMap(({ min, max }) =>
        [min.x, max.x].flatMap((x) =>
          [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector4(x, y, z))),
        ),
      );
  }

  /** The rectangle has a pixel to spare for any subpixel jitter, and is never empty. None means the whole picture. */
  of(worldToClip: Matrix4, { width, height }: Size): ScreenRectangle | undefined {
    const [box, clip, point] = [new Box2(), new Vector4(), new Vector2()];
    for (const corner of this.corners) {
      const { x, y, w } = clip.copy(corner).applyMatrix4(worldToClip);
      // A point behind the camera has no projection.
      if (w <= 0) return undefined;
      box.expandByPoint(point.set(x / w, y / w));
    }
    const span = (low: number, high: number, side: number): Span => {
      const first = clamp(Math.floor((side * (low + 1)) / 2) - 1, 0, side - 1);
      return [first, clamp(Math.ceil((side * (high + 1)) / 2) + 1, first + 1, side) - first];
    };
    return { columns: span(box.min.x, box.max.x, width), rows: span(box.min.y, box.max.y, height) };
  }
}
