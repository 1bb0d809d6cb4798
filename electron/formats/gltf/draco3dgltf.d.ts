declare module 'draco3dgltf' {
  export function createDecoderModule(options: { wasmBinary: Uint8Array }): Promise<unknown>;
}
