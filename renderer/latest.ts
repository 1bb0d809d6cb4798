interface Options {
  /** Work starts only once all earlier work has ended. Requests that are replaced while they wait never start. */
  oneAtATime?: boolean;
  /** Work starts only once no new request has come for this long. */
  delayMs?: number;
}

/** Schedules work of which only the latest request counts. Each request aborts the signal of the one before it. */
export class Latest {
  private controller = new AbortController();
  private ended: Promise<unknown> = Promise.resolve();
  private pending?: AbortSignal;

  constructor(private readonly options: Options = {}) {}

  /** The next request, or a cancellation, aborts this. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Whether the latest request is waiting or running. */
  get isPending(): boolean {
    return this.pending === this.signal;
  }

  cancel(): void {
    const former = this.controller;
    this.controller = new AbortController();
    former.abort();
  }

  /** `work` should check its signal after each `await`, and drop its result once that is aborted. */
  run(work: (signal: AbortSignal) => unknown): Promise<void> {
    this.cancel();
    const { signal, ended } = this;
    const { delayMs, oneAtATime } = this.options;
    this.pending = signal;
    const result = (async (): Promise<void> => {
      try {
        if (delayMs) await new Promise((resolve) => setTimeout(resolve, delayMs));
        if (oneAtATime) await ended;
        if (!signal.aborted) await work(signal);
      } finally {
        if (this.pending === signal) this.pending = undefined;
      }
    })();
    this.ended = result.catch(() => undefined);
    return result;
  }
}
