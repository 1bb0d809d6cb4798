import { availableParallelism } from 'node:os';
import type { Remote } from 'comlink';
import type { SphereBatch } from '../../core/sphere/random-walk';
import type { SphereTracer } from '../../core/sphere/rounds';
import {
  type BatchResult,
  CPU_BATCH_STEPS,
  type PhotonBatch,
  type PhotonTracer,
} from '../../core/transport/tracer';
import { Thread } from './thread';
import type { TransportWorker } from './transport-worker';

/** Traces photons and the reference sphere on a pool of worker threads, each started when first needed. */
export class CpuTracer implements PhotonTracer, SphereTracer {
  readonly batchSteps = CPU_BATCH_STEPS;
  readonly slots: number;
  private readonly idle: Thread<TransportWorker>[] = [];
  private readonly all = new Set<Thread<TransportWorker>>();
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly threads = availableParallelism()) {
    // Results are consumed in order, so extra batches are queued to keep the threads busy behind a slow one.
    this.slots = 2 * threads;
  }

  trace(batch: PhotonBatch): Promise<BatchResult> {
    return this.onFreeThread((remote) => remote.trace(batch));
  }

  traceSphere(batch: SphereBatch): Promise<Float32Array> {
    return this.onFreeThread((remote) => remote.traceSphereBatch(batch));
  }

  private async onFreeThread<T>(work: (remote: Remote<TransportWorker>) => Promise<T>): Promise<T> {
    while (this.idle.length === 0 && this.all.size >= this.threads)
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    const thread = this.idle.pop() ?? new Thread<TransportWorker>('transport-worker');
    this.all.add(thread);
    try {
      const result = await thread.call(work);
      this.idle.push(thread);
      return result;
    } catch (error) {
      thread.stop();
      this.all.delete(thread);
      throw error;
    } finally {
      this.waiting.shift()?.();
    }
  }

  /** Stops the workers, and drops unfinished batches. */
  dispose(): void {
    this.waiting.length = 0;
    this.idle.length = 0;
    for (const thread of this.all) thread.stop();
    this.all.clear();
  }
}
