import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Kernel } from '../../core/transport/wasm-tracer';
import { APP_ROOT } from './paths';

/** Node's typings leave this global to the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

export function loadKernel(): Kernel {
  return new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(join(APP_ROOT, 'dist', 'node', 'transport.wasm'))),
  ).exports;
}
