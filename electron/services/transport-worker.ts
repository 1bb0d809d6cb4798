/** Runs in a worker thread: traces batches of photons, or rows of the reference sphere. */
import { traceSphereBatch } from '../../core/sphere/random-walk';
import type { BatchResult, PhotonBatch } from '../../core/transport/tracer';
import { traceWithKernel } from '../../core/transport/wasm-tracer';
import { loadKernel } from './kernel';
import { lowerPriority } from './priority';
import { serveThread } from './thread';

// Tracing takes every core, so it yields to the UI. Only Linux can lower the priority of a single thread.
if (process.platform === 'linux') lowerPriority();

const kernel = loadKernel();

const api = { trace: (batch: PhotonBatch): BatchResult => traceWithKernel(kernel, batch), traceSphereBatch };

export type TransportWorker = typeof api;

serveThread(api);
