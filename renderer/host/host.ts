/** The renderer's end of the bridge, to either Electron or the loopback server. */
import type {
  HostEvent,
  RequestArguments,
  RequestName,
  RequestResults,
  SocketReply,
  Transport,
} from '../../core/bridge';
import { type Outcome, unwrap } from '../../core/errors';
import { fromWire, toWire } from '../../core/wire';
import { openSocket } from './socket';

declare global {
  interface Window {
    electronHost?: Transport<File>;
  }
}

const STOPPED: Outcome<never> = {
  error: { kind: 'internal', message: 'The server has stopped. Start it again, and open its new address.' },
};

function socketTransport(): Transport<File> {
  const listeners: ((event: HostEvent) => void)[] = [];
  const pending = new Map<number, (outcome: Outcome<unknown>) => void>();
  let lastId = 0;

  const socket = openSocket((bytes) => {
    const reply = fromWire(bytes) as SocketReply;
    if ('event' in reply) for (const listener of listeners) listener(reply.event);
    else pending.get(reply.id)?.(reply.outcome);
  });
  const settled = new Promise((resolve) => {
    for (const type of ['open', 'close']) socket.addEventListener(type, resolve);
  });
  socket.addEventListener('close', () => {
    for (const answer of pending.values()) answer(STOPPED);
    for (const listener of listeners) listener({ type: 'disconnected' });
  });

  return {
    async request(name, args) {
      await settled;
      if (socket.readyState !== WebSocket.OPEN) return STOPPED;
      const id = ++lastId;
      socket.send(toWire({ id, name, args }));
      const outcome = await new Promise<Outcome<unknown>>((resolve) => pending.set(id, resolve));
      pending.delete(id);
      return outcome as Outcome<never>;
    },
    listen: (listener) => void listeners.push(listener),
    locate: () => Promise.resolve(undefined),
  };
}

export const isDesktop = window.electronHost !== undefined;
export const transport = window.electronHost ?? socketTransport();

export async function request<Name extends RequestName>(
  name: Name,
  args: RequestArguments<Name>,
): Promise<RequestResults[Name]> {
  return unwrap(await transport.request(name, args));
}
