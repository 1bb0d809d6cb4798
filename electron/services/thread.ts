import { parentPort, Worker } from 'node:worker_threads';
import { expose, type Remote, wrap } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter';
import { Cancelled } from '../../core/errors';
import { errorCode } from './files';
import { builtScript } from './paths';

// Comlink registers a finalizer for each proxy, and in Node 18 a thread that exits with one pending spins for ever.
// Threads are stopped explicitly, so none is needed.
FinalizationRegistry.prototype.register = () => undefined;

/** A worker thread that runs one of the built scripts. A call rejects, not hangs, if the thread dies. */
export class Thread<Api> {
  private readonly worker: Worker;
  private readonly remote: Remote<Api>;
  private readonly ended: Promise<never>;
  private readonly loaded: Promise<unknown>;

  constructor(script: string) {
    this.worker = new Worker(builtScript(script));
    this.remote = wrap<Api>(nodeEndpoint(this.worker));
    this.ended = new Promise((_, reject) => {
      this.worker.once('exit', () => reject(new Cancelled()));
      this.worker.on('error', (error) => {
        reject(
          errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? new Error('there is not enough memory') : error,
        );
      });
    });
    this.loaded = new Promise((resolve) => this.worker.once('message', resolve));
    this.ended.catch(() => undefined);
  }

  call<T>(work: (api: Remote<Api>) => Promise<T>): Promise<T> {
    return Promise.race([work(this.remote), this.ended]);
  }

  /** Terminates the worker, but only once it has loaded its script: doing so earlier can abort the whole process. */
  stop(): void {
    this.worker.unref();
    void this.loaded.then(() => this.worker.terminate());
  }
}

export function serveThread(api: object): void {
  if (!parentPort) return;
  expose(api, nodeEndpoint(parentPort));
  parentPort.postMessage('loaded');
}
