import { readFileSync } from 'node:fs';
import type { WasmKernel } from '../../core/transport/wasm-tracer';
import { builtFile } from './paths';

/** Node's typings leave this global to the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: WasmKernel };
};

export function loadKernel(): WasmKernel {
  return new WebAssembly.Instance(new WebAssembly.Module(readFileSync(builtFile('transport.wasm')))).exports;
}
