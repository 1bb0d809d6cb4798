/** Runs in a page before the app. `glSpy()` then reports the draw calls so far, and the live GL objects and bytes. */
export function spyOnWebGl() {
  const { prototype } = WebGL2RenderingContext;
  const alive = new Map();
  let draws = 0;
  const after = (name, note) => {
    const original = prototype[name];
    prototype[name] = function (...args) {
      const result = original.apply(this, args);
      note(this, args, result);
      return result;
    };
  };
  for (const kind of [
    'Buffer',
    'Framebuffer',
    'Program',
    'Query',
    'Renderbuffer',
    'Shader',
    'Texture',
    'VertexArray',
  ]) {
    after(`create${kind}`, (gl, _, object) => alive.set(object, { gl, bytes: 0 }));
    after(`delete${kind}`, (_, [object]) => alive.delete(object));
  }
  for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced'])
    after(name, () => draws++);

  const TEXEL_BYTES = { RGBA32F: 16, RGBA32UI: 16, RGBA16F: 8, RG32F: 8, R8: 1 };
  const noteTexture = (gl, [target, , format, width, height]) => {
    if (target !== gl.TEXTURE_2D) return;
    const size = Object.entries(TEXEL_BYTES).find(([name]) => gl[name] === format)?.[1] ?? 4;
    // Data textures are 2,048 texels wide. So is the shadow map, but it is square.
    const isList = width === 2048 && height !== 2048;
    alive.set(gl.getParameter(gl.TEXTURE_BINDING_2D), { gl, bytes: size * width * height, isList });
  };
  after('texStorage2D', noteTexture);
  after('texImage2D', noteTexture);
  after('bufferData', (gl, [target, data]) => {
    const binding = target === gl.ARRAY_BUFFER ? gl.ARRAY_BUFFER_BINDING : gl.ELEMENT_ARRAY_BUFFER_BINDING;
    alive.set(gl.getParameter(binding), { gl, bytes: data.byteLength, isList: true });
  });

  globalThis.glSpy = () => {
    const kept = [...alive.values()].filter(({ gl }) => !gl.isContextLost());
    const total = (list) => list.reduce((sum, { bytes }) => sum + bytes, 0);
    return {
      draws,
      objects: kept.length,
      bytes: total(kept),
      listBytes: total(kept.filter(({ isList }) => isList)),
    };
  };
  globalThis.glContexts = () =>
    [...new Set([...alive.values()].map(({ gl }) => gl))].filter((gl) => !gl.isContextLost());
}
