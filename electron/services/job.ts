/**
 * Work that may be cancelled at any moment, or may run out of memory, gets a process of its own.
 * Ending a worker thread at the wrong moment aborts the whole of Node.
 */
import { fork } from 'node:child_process';
import { Cancelled, type Outcome, settle, unwrap } from '../../core/errors';
import { builtScript } from './paths';
import { lowerPriority } from './priority';

/** Resolves once it is sent. A large message gets no further while its sender computes. */
export type Tell<News> = (news: News) => Promise<unknown>;
type Job = (request: never, tell: never) => Promise<unknown>;
type Reply<News, Result> = { news: News } | { outcome: Outcome<Result> };

interface Listener<News> {
  signal?: AbortSignal;
  hear?: (news: News) => void;
}

/** Runs one job of a script that has called `serveJobs`. Rejects with `Cancelled` on abort. */
export async function runJob<Result, News = never>(
  script: string,
  order: { name: string; request: unknown },
  { signal, hear }: Listener<News> = {},
): Promise<Result> {
  if (signal?.aborted) throw new Cancelled();
  const child = fork(builtScript(script), {
    serialization: 'advanced',
    execArgv: [],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const stop = (): void => void child.kill('SIGKILL');
  let log = '';
  child.stderr?.on('data', (text: Buffer) => (log = (log + text.toString()).slice(0, 10_000)));
  process.once('exit', stop);
  try {
    return unwrap(
      await new Promise<Outcome<Result>>((resolve, reject) => {
        signal?.addEventListener('abort', () => reject(new Cancelled()));
        child.on('error', reject);
        child.on('close', (code, cause) => reject(crash(log, cause ?? code)));
        child.on('message', (reply: Reply<News, Result>) =>
          'news' in reply ? hear?.(reply.news) : resolve(reply.outcome),
        );
        child.send(order);
      }),
    );
  } finally {
    child.removeAllListeners('message');
    process.off('exit', stop);
    stop();
  }
}

/** The system ends a process that takes too much memory with SIGKILL. */
function crash(log: string, cause: string | number | null): Error {
  const isFull = /out of memory|allocation failed/i.test(log);
  return new Error(
    isFull
      ? 'there is not enough memory'
      : `the process that read it ended with ${cause}${cause === 'SIGKILL' ? ', perhaps for lack of memory' : ''}`,
  );
}

export function serveJobs(jobs: Record<string, Job>): void {
  lowerPriority();
  const send = (reply: Reply<unknown, unknown>): Promise<unknown> =>
    new Promise((resolve) => process.send?.(reply, resolve));
  const tell: Tell<unknown> = (news) => send({ news });
  process.on('disconnect', () => process.exit());
  process.on('message', ({ name, request }: { name: string; request: never }) => {
    void settle(() => jobs[name](request, tell as never)).then((outcome) => send({ outcome }));
  });
}
