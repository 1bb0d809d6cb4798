import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { FairShare } from '../../renderer/pipelines/gpu/fair-share';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A client that asks for slices of `sliceMs` without end, and adds up their time. */
function startClient(share, sliceMs, drawing = new Set()) {
  const client = { ms: 0, overlaps: 0, isBusy: () => true };
  const slice = async () => {
    client.overlaps += drawing.size;
    drawing.add(client);
    await sleep(sliceMs);
    drawing.delete(client);
    client.ms += sliceMs;
  };
  void (async () => {
    for (;;) await share.run(client, slice);
  })();
  return client;
}

test('clients get equal time whatever their slices, and never draw together', async () => {
  const [share, drawing] = [new FairShare(), new Set()];
  const clients = [10, 40, 120].map((ms) => startClient(share, ms, drawing));
  await vi.advanceTimersByTimeAsync(12_000);
  const times = clients.map(({ ms }) => ms);
  expect(Math.min(...times)).toBeGreaterThan(3500);
  expect(Math.max(...times) - Math.min(...times)).toBeLessThanOrEqual(120);
  expect(clients.map(({ overlaps }) => overlaps)).toEqual([0, 0, 0]);
});

test('the favoured client gets four times the time, and the other still advances', async () => {
  const share = new FairShare();
  const [first, second] = [40, 40].map((ms) => startClient(share, ms));
  share.favoured = second;
  await vi.advanceTimersByTimeAsync(10_000);
  expect(second.ms / first.ms).toBeCloseTo(4, 0);
});

test('a client that was idle has saved up no time', async () => {
  const share = new FairShare();
  const early = startClient(share, 40);
  await vi.advanceTimersByTimeAsync(10_000);
  const [before, late] = [early.ms, startClient(share, 40)];
  await vi.advanceTimersByTimeAsync(2000);
  expect(Math.abs(early.ms - before - late.ms)).toBeLessThanOrEqual(80);
});

test('a client that waits for something else, or that fails, holds nobody up', async () => {
  const share = new FairShare();
  void share.run({ isBusy: () => false }, () => sleep(1e6));
  const failed = share.run({ isBusy: () => true }, () => Promise.reject(new Error('lost'))).catch(String);
  const other = startClient(share, 40);
  await vi.advanceTimersByTimeAsync(1000);
  expect(await failed).toBe('Error: lost');
  expect(other.ms).toBeGreaterThan(850);
});
