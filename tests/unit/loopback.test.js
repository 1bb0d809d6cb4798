import { on, once } from 'node:events';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { fromWire, toWire } from '../../core/wire';
import { serveApp } from '../../electron/serve/serve-app';
import { scratchFile } from '../support/files';
import { modelText } from '../support/models';

let server, url;
beforeAll(async () => {
  server = await serveApp(0, []);
  url = new URL(server.url);
});
afterAll(() => server.close());

async function statusOf(path, headers = {}) {
  const [response] = await once(get({ host: url.hostname, port: url.port, path, headers }), 'response');
  response.resume();
  return response.statusCode;
}

const connect = (origin) => new WebSocket(`${server.url}bridge`, { origin });

test('pages need the token, a local Host and their own Origin', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  expect(await statusOf(url.pathname)).toBe(200);
  expect(await statusOf('/')).toBe(403);
  expect(await statusOf(`/${'0'.repeat(32)}/`)).toBe(403);
  expect(await statusOf(url.pathname, { Host: 'rebound.example' })).toBe(403);
  expect(await statusOf(url.pathname, { Origin: 'https://other.example' })).toBe(403);
});

test.each(['../node/cli.cjs', '../../package.json', '..%2f..%2fpackage.json', 'assets/../../.built'])(
  '%s is not served',
  async (path) => {
    expect(await statusOf(url.pathname + path)).toBe(404);
  },
);

test.each(['https://other.example', undefined])('a socket from the origin %s is refused', async (origin) => {
  expect(String((await once(connect(origin), 'error'))[0])).toMatch(/403/);
});

test('a request reaches only opened files, and only with the right arguments', async () => {
  const socket = connect(url.origin);
  await once(socket, 'open');
  const ask = async (name, args) => {
    socket.send(toWire({ id: 1, name, args }));
    // Events arrive on the same socket as replies, and are skipped.
    for await (const [message] of on(socket, 'message'))
      if (fromWire(message).outcome) return fromWire(message).outcome;
  };
  const path = scratchFile('private.bssrdf', modelText('return Xi;'));
  expect((await ask('readSource', { path })).error.reason).toMatch(/has not been opened/);
  const geometry = { loadId: 1, source: { path, name: 'a' }, points: 10, seed: 1, usesFileCloud: true };
  expect((await ask('loadGeometry', geometry)).error.reason).toMatch(/has not been opened/);
  for (const name of [path, `../..${path}`]) {
    const { value } = await ask('upload', { name, bytes: new Uint8Array(1) });
    expect(value.path).toBeTypeOf('string');
    expect(value.path).not.toBe(path);
  }
  expect((await ask('readSource', { path: 7 })).error.kind).toBe('internal');
  expect((await ask('constructor', {})).error.kind).toBe('internal');

  const { bundledModels } = (await ask('start', {})).value;
  expect((await ask('readSource', bundledModels[0])).value).toContain('diffusion dipole');
  socket.close();
});
