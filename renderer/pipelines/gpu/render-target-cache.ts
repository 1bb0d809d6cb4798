import type { Size } from '../pipeline';
import type { Gpu } from './gpu';

/** Keeps the targets that hold the latest picture, and one more set, since previews and full pictures alternate. */
export class RenderTargetCache<Targets extends { dispose(): void }> {
  private kept: (Size & { targets: Targets })[] = [];
  /** The targets that hold the latest picture. The caller sets this, which protects them from eviction. */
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
