/** Runs in a worker thread: traces batches of photons, or rows of the reference sphere. */
import { traceSphereBatch } from '../../core/sphere/walk';
import type { Batch, BatchResult } from '../../core/transport/tracer';
import { traceWithKernel } from '../../core/transport/wasm-tracer';
import { loadKernel } from './kernel';
import { serveThread } from './thread';

const kernel = loadKernel();

const api = { trace: (batch: Batch): BatchResult => traceWithKernel(kernel, batch), traceSphereBatch };

export type TransportWorker = typeof api;

serveThread(api);
