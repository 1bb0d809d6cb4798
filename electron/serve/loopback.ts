import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { MAX_FILE_BYTES } from '../../core/limits';
import { readStaticFile } from '../services/static-files';

export interface Loopback {
  /** The server's URL, which includes the secret token. */
  url: string;
  close(): void;
}

/** Any port is allowed, because an SSH tunnel may use another on its near end. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;

/** Serves the built renderer on 127.0.0.1, under a secret path, and hands over each page's socket. */
export async function startLoopback(port: number, onSocket: (socket: WebSocket) => void): Promise<Loopback> {
  const token = randomBytes(16).toString('hex');

  /** The path after the token, or undefined for a request that is refused. */
  function admit({ headers: { host = '', origin }, url = '' }: IncomingMessage): string | undefined {
    const [, given = '', path] = /^\/([0-9a-f]{32})\/([^?]*)/.exec(url) ?? [];
    const hasToken = given.length === token.length && timingSafeEqual(Buffer.from(given), Buffer.from(token));
    return hasToken && LOCAL_HOST.test(host) && (origin === undefined || origin === `http://${host}`)
      ? path
      : undefined;
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = request.method === 'GET' || request.method === 'HEAD' ? admit(request) : undefined;
    if (path === undefined) {
      response
        .writeHead(403, { 'Content-Type': 'text/plain' })
        .end('Open the whole address that bssrdf-explorer printed.');
      return;
    }
    const { status, headers, body } = await readStaticFile(path);
    response.writeHead(status, headers).end(body);
  }

  const server = createServer((request, response) => void respond(request, response));
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_FILE_BYTES });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (admit(request) !== 'bridge' || request.headers.origin === undefined) {
      stream.end('HTTP/1.1 403 Forbidden\r\n\r\n');
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on('error', () => socket.terminate());
      onSocket(socket);
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
