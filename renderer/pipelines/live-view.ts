import type { WebGLRenderTarget } from 'three';
import { Cancelled, messageOf } from '../../core/errors';
import type { Tone } from '../../core/session/session';
import { Gpu } from './gpu/gpu';
import type { Pipeline, Size, Slice } from './pipeline';
import { showPicture } from './tone';

export interface ViewStatus {
  working: boolean;
  progress: number;
  /** What the finished picture took. */
  seconds?: number;
  warnings: string[];
  error?: string;
}

export interface ViewKind<Settings extends Size> {
  create(gpu: Gpu): Pipeline<Settings>;
  /** The same picture with as little work as will show it. */
  quick(settings: Settings): Settings;
}

const SLICE_MS = 40;
/** How long the settings must rest before the full picture starts. */
const REST_MS = 100;
/** A pipeline needs about 200 bytes for each pixel, so a larger canvas gets an enlarged picture. */
const MAX_PIXELS = 3e6;
const REDUCTIONS = [1, 1.5, 2, 3, 4, 6, 8, 12];
/** A preview is made finer below the first time and coarser above the second. Past the third, it may be abandoned. */
const [QUICK_MS, SLOW_MS, STALLED_MS] = [30, 90, 700];
/** Only a stalled preview gets coarser than this many rows. */
const LEGIBLE_ROWS = 170;

/** Keeps a canvas showing the latest settings: at low resolution while they change, in full once they rest. */
export class LiveView<Settings extends Size> {
  private readonly gpu = new Gpu();
  private readonly pipeline: Pipeline<Settings>;
  readonly canvas = this.gpu.canvas;
  private wanted?: Settings;
  private finished?: Settings;
  private tone?: Tone;
  private picture?: WebGLRenderTarget;
  private warnings: string[] = [];
  private reduction = 3;
  private running = false;

  constructor(
    private readonly kind: ViewKind<Settings>,
    private readonly report: (status: ViewStatus) => void,
  ) {
    this.pipeline = kind.create(this.gpu);
  }

  /** Without settings, as for a hidden widget, no work is done. */
  show(settings: Settings | undefined): void {
    this.wanted = settings;
    if (settings && (this.canvas.width !== settings.width || this.canvas.height !== settings.height)) {
      this.gpu.renderer.setSize(settings.width, settings.height, false);
    }
    this.present();
    if (!this.running) void this.run();
  }

  setTone(tone: Tone): void {
    this.tone = tone;
    this.present();
  }

  dispose(): void {
    this.wanted = undefined;
    this.pipeline.dispose();
    this.gpu.dispose();
  }

  private present(): void {
    if (this.picture && this.tone && this.wanted) showPicture(this.gpu, this.picture, this.tone, null);
  }

  private async run(): Promise<void> {
    this.running = true;
    while (this.wanted && this.wanted !== this.finished && !this.gpu.isLost) {
      const settings = this.wanted;
      this.finished = undefined;
      this.report({ working: true, progress: 0, warnings: this.warnings });
      try {
        await this.preview(settings);
        if (this.wanted === settings) await this.rest(settings);
        if (this.wanted === settings) await this.refine(settings);
      } catch (error) {
        this.finished = settings;
        if (!(error instanceof Cancelled))
          this.report({ working: false, progress: 0, warnings: [], error: messageOf(error) });
      }
    }
    this.running = false;
    if (!this.wanted && !this.finished) this.report({ working: false, progress: 0, warnings: [] });
  }

  /** A preview runs to its end even when overtaken, or a long drag would show nothing. */
  private async preview(settings: Settings): Promise<void> {
    const reduced = (side: number, level: number): number => Math.ceil(side / REDUCTIONS[level]);
    const size = {
      width: reduced(settings.width, this.reduction),
      height: reduced(settings.height, this.reduction),
    };
    const start = performance.now();
    for await (const slice of this.pipeline.render({ ...this.kind.quick(settings), ...size }, SLOW_MS)) {
      this.take(slice);
      if (!this.wanted || (this.wanted !== settings && performance.now() - start > STALLED_MS)) break;
    }
    await this.gpu.finish();

    const elapsed = performance.now() - start;
    const coarser = Math.min(this.reduction + 1, REDUCTIONS.length - 1);
    const limitAt = (level: number): number =>
      reduced(settings.height, level) >= LEGIBLE_ROWS ? SLOW_MS : STALLED_MS;
    if (elapsed > limitAt(coarser)) this.reduction = coarser;
    else if (elapsed < (QUICK_MS / SLOW_MS) * limitAt(this.reduction))
      this.reduction = Math.max(this.reduction - 1, 0);
  }

  private async rest(settings: Settings): Promise<void> {
    const end = performance.now() + REST_MS;
    while (this.wanted === settings && performance.now() < end) await this.gpu.finish();
  }

  private async refine(settings: Settings): Promise<void> {
    const start = performance.now();
    const shrink = Math.min(Math.sqrt(MAX_PIXELS / (settings.width * settings.height)), 1);
    const size = { width: Math.ceil(shrink * settings.width), height: Math.ceil(shrink * settings.height) };
    for await (const slice of this.pipeline.render({ ...settings, ...size }, SLICE_MS)) {
      this.take(slice);
      if (this.wanted !== settings) return;
      this.report({ working: true, progress: slice.progress, warnings: this.warnings });
    }
    await this.gpu.finish();
    this.finished = settings;
    this.report({
      working: false,
      progress: 1,
      seconds: (performance.now() - start) / 1000,
      warnings: this.warnings,
    });
  }

  private take({ picture, warnings = this.warnings }: Slice): void {
    this.warnings = warnings;
    if (!picture) return;
    this.picture = picture;
    this.present();
  }
}
