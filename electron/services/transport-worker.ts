/** Runs in a worker thread: traces batches of photons with the WebAssembly kernel. */
import type { Batch, BatchResult } from '../../core/transport/tracer';
import { traceWithKernel } from '../../core/transport/wasm-tracer';
import { loadKernel } from './kernel';
import { serveThread } from './thread';

const kernel = loadKernel();

const api = { trace: (batch: Batch): BatchResult => traceWithKernel(kernel, batch) };

export type TransportWorker = typeof api;

serveThread(api);
