// Compiles the AssemblyScript photon tracer to WebAssembly.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

/** Binaryen's inlining limit. It covers the SIMD helpers, which would otherwise stay calls in the inner loops. */
const INLINE_SIZE = 160;

export async function buildKernel(root) {
  let binary;
  const messages = [];
  const flags = [
    '--outFile',
    'kernel.wasm',
    '--runtime',
    'stub',
    '--enable',
    'simd',
    '--noAssert',
    '--use',
    'abort=',
    '-O3',
  ];
  const { error } = await asc.main(['core/transport/kernel/index.ts', '--baseDir', root, ...flags], {
    stderr: { write: (text) => messages.push(text) },
    writeFile: (_, contents) => (binary = contents),
  });
  if (error) throw new Error(messages.join(''));

  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } =
    binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
  module.optimize();
  return module.emitBinary();
}
