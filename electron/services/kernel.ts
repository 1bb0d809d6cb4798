import { readFileSync } from 'node:fs';
import type { WasmKernel } from '../../core/transport/wasm-tracer';
import { builtFile } from './paths';

/** Node's typings lack the WebAssembly global, which only the DOM's declare. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: WasmKernel };
};

export function loadKernel(): WasmKernel {
  return new WebAssembly.Instance(new WebAssembly.Module(readFileSync(builtFile('transport.wasm')))).exports;
}
