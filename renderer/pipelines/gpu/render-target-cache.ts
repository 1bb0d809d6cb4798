import type { Size } from '../pipeline';
import type { Gpu } from './gpu';

/** Keeps the targets that hold the latest picture, and one more set: a preview and its full picture take turns. */
export class RenderTargetCache<Targets extends { dispose(): void }> {
  private kept: (Size & { targets: Targets })[] = [];
  /** Set this when a frame has a new picture. */
  shown?: Targets;

  constructor(
    private readonly gpu: Gpu,
    private readonly create: (size: Size) => Targets,
  ) {}

  of({ width, height }: Size): Targets {
    this.gpu.requireSize(Math.max(width, height), 'a picture of this size');
    const known = this.kept.find((each) => each.width === width && each.height === height);
    if (known) return known.targets;
    for (const { targets } of this.kept) if (targets !== this.shown) targets.dispose();
    const targets = this.create({ width, height });
    this.kept = [...this.kept.filter((each) => each.targets === this.shown), { width, height, targets }];
    return targets;
  }

  dispose(): void {
    for (const { targets } of this.kept) targets.dispose();
  }
}
