import type { Size } from '../pipeline';
import type { Gpu } from './gpu';

/** Keeps the targets that hold the latest picture, and one more set: a preview and its full picture take turns. */
export class Frames<Frame extends { dispose(): void }> {
  private kept: (Size & { frame: Frame })[] = [];
  /** Set this when a frame has a new picture. */
  shown?: Frame;

  constructor(
    private readonly gpu: Gpu,
    private readonly create: (size: Size) => Frame,
  ) {}

  of({ width, height }: Size): Frame {
    this.gpu.requireSize(Math.max(width, height), 'a picture of this size');
    const known = this.kept.find((each) => each.width === width && each.height === height);
    if (known) return known.frame;
    for (const { frame } of this.kept) if (frame !== this.shown) frame.dispose();
    const frame = this.create({ width, height });
    this.kept = [...this.kept.filter((each) => each.frame === this.shown), { width, height, frame }];
    return frame;
  }

  dispose(): void {
    for (const { frame } of this.kept) frame.dispose();
  }
}
