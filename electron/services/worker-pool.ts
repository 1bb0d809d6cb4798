import { runPass, type WorkerPool } from '../../core/geometry/cloud/generate';
import type { PoolWorker } from './pool-worker';
import { Thread } from './thread';

/** Starting a thread costs about as much as relaxing this many points. */
const POINTS_PER_THREAD = 10_000;

/** A pool of this thread and some worker threads, which end with the process. */
export function startWorkerPool({ threads, points }: { threads: number; points: number }): WorkerPool {
  const size = Math.min(threads, Math.ceil(points / POINTS_PER_THREAD));
  const workers = Array.from({ length: size - 1 }, () => new Thread<PoolWorker>('pool-worker'));
  return {
    size,
    async run(pass, state) {
      const partitions = workers.map((worker, k) =>
        worker.call((remote) => remote.runPass(pass, state, { index: k + 1, of: size })),
      );
      runPass(pass, state, { index: 0, of: size });
      await Promise.all(partitions);
    },
  };
}
