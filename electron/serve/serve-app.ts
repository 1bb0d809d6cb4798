import type { WebSocket } from 'ws';
import type { SocketReply, SocketRequest } from '../../core/bridge';
import { fromWire, toWire } from '../../core/wire';
import { PageHost } from '../services/page-host';
import { type Loopback, startLoopback } from './loopback';

/** Serves the whole app to a browser. Every page that connects starts with `startPaths` open. */
export async function serveApp(port: number, startPaths: string[]): Promise<Loopback> {
  const hosts = new Set<PageHost>();

  function connect(socket: WebSocket): void {
    const send = (reply: SocketReply): void => socket.send(toWire(reply));
    const host = new PageHost({ startPaths, emit: (event) => send({ event }) });
    const answer = async (data: Buffer): Promise<void> => {
      const { id, name, args } = fromWire(data) as SocketRequest;
      send({ id, outcome: await host.handle(name, args) });
    };
    hosts.add(host);
    socket.on('message', (data: Buffer) => void answer(data).catch(() => socket.terminate()));
    socket.on('close', () => {
      host.dispose();
      hosts.delete(host);
    });
  }

  const loopback = await startLoopback(port, connect);
  return {
    url: loopback.url,
    close() {
      for (const host of hosts) host.dispose();
      loopback.close();
    },
  };
}
