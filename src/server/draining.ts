import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

const CHECK_INTERVAL_MS = 50;
const GRACE_MS = 10_000;

/**
 * Lets `close()` answer the requests in flight and then finish. Node alone closes only the connections
 * that are idle at that moment, and waits out the keep-alive of all the others.
 */
export function drainOnClose(app: FastifyInstance): void {
  const { server } = app;
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });

  app.addHook('preClose', async () => {
    if (!server.listening) return;
    const deadline = performance.now() + GRACE_MS;
    const timer = setInterval(() => {
      server.closeIdleConnections();
      // Browsers open spare connections and send nothing on them.
      for (const socket of sockets)
        if (socket.bytesRead === 0 || performance.now() > deadline) socket.destroy();
    }, CHECK_INTERVAL_MS);
    server.once('close', () => clearInterval(timer));
  });
}
