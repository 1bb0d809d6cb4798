/** Opens the socket of the loopback host that served this page. */
export function openSocket(onMessage: (bytes: Uint8Array) => void): WebSocket {
  const socket = new WebSocket(new URL('bridge', location.href).href.replace(/^http/, 'ws'));
  socket.binaryType = 'arraybuffer';
  socket.addEventListener('message', ({ data }: MessageEvent<ArrayBuffer>) =>
    onMessage(new Uint8Array(data)),
  );
  return socket;
}
