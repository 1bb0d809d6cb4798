import { afterEach, expect, test, vi } from 'vitest';
import { Latest } from '../../renderer/latest';

afterEach(() => vi.useRealTimers());

/** A piece of work that records its start, and ends when the test calls `open`. */
function gated(started, name) {
  const gate = {};
  const ended = new Promise((resolve) => (gate.open = resolve));
  gate.work = (signal) => {
    started.push(name);
    gate.signal = signal;
    return ended;
  };
  return gate;
}

test('a request starts at once and aborts the one before it, which no longer counts as pending', async () => {
  const [latest, started] = [new Latest(), []];
  const [a, b] = ['a', 'b'].map((name) => gated(started, name));
  const runs = [latest.run(a.work), latest.run(b.work)];
  expect([started, a.signal.aborted, b.signal.aborted]).toEqual([['a', 'b'], true, false]);
  a.open();
  await runs[0];
  expect(latest.isPending).toBe(true);
  b.open();
  await runs[1];
  expect(latest.isPending).toBe(false);
});

test('one at a time, the requests in between are skipped, and a failure holds up no later one', async () => {
  const [latest, started] = [new Latest({ oneAtATime: true }), []];
  const [a, b, c] = ['a', 'b', 'c'].map((name) => gated(started, name));
  const first = latest.run((signal) => a.work(signal).then(() => Promise.reject(new Error('broken'))));
  await vi.waitUntil(() => started.length > 0);
  const later = [latest.run(b.work), latest.run(c.work)];
  await new Promise((resolve) => setImmediate(resolve));
  expect(started).toEqual(['a']);
  a.open();
  c.open();
  await expect(first).rejects.toThrow('broken');
  await Promise.all(later);
  expect(started).toEqual(['a', 'c']);
});

test('with a delay, work starts once the requests pause, and never after a cancellation', async () => {
  vi.useFakeTimers();
  const [latest, started] = [new Latest({ delayMs: 100 }), []];
  for (const name of ['a', 'b']) {
    void latest.run(() => started.push(name));
    await vi.advanceTimersByTimeAsync(60);
  }
  expect(started).toEqual([]);
  await vi.advanceTimersByTimeAsync(40);
  void latest.run(() => started.push('c'));
  latest.cancel();
  await vi.runAllTimersAsync();
  expect(started).toEqual(['b']);
});
