import type { WebGLRenderTarget } from 'three';
import type { Estimate } from '../../core/monte-carlo/estimate';
import { Derived, dispose } from './gpu/derived';
import type { Gpu } from './gpu/gpu';
import { dataTexture, floatTarget } from './gpu/textures';

/** Puts a picture that was averaged on the CPU back on the GPU, to be shown. */
export class UploadedPicture {
  private readonly target = new Derived<WebGLRenderTarget>(dispose);

  constructor(private readonly gpu: Gpu) {}

  /** The target lasts until another picture is asked for. */
  of({ width, height, linear }: Estimate): WebGLRenderTarget {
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
