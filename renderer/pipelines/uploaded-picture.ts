import type { WebGLRenderTarget } from 'three';
import type { ImageEstimate } from '../../core/monte-carlo/estimate';
import type { Gpu } from './gpu/gpu';
import { dispose, Memo } from './gpu/memo';
import { dataTexture, floatTarget } from './gpu/textures';

/** Puts a picture that was averaged on the CPU back on the GPU, to be shown. */
export class UploadedPicture {
  private readonly target = new Memo<WebGLRenderTarget>(dispose);

  constructor(private readonly gpu: Gpu) {}

  /** The target lasts until another picture is asked for. */
  of({ width, height, linear }: ImageEstimate): WebGLRenderTarget {
    return this.target.get([linear], () => {
      const [source, target] = [dataTexture(linear, width), floatTarget(width, height)];
      this.gpu.draw({ fragment: 'common/copy.frag' }, { source }, target);
      source.dispose();
      return target;
    });
  }

  dispose(): void {
    this.target.dispose();
  }
}
