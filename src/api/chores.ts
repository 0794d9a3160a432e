import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';

/** Does it once at the start, since a server may never run for a whole pause, and then after every pause. */
export function repeatWhileServing(
  app: FastifyInstance,
  { pauseMs, onFailure }: { pauseMs: number; onFailure: string },
  chore: (signal: AbortSignal) => Promise<void>,
): void {
  const stopping = new AbortController();
  const { signal } = stopping;
  let repeating: Promise<void> | undefined;

  async function repeat(): Promise<void> {
    while (!signal.aborted) {
      await chore(signal).catch((error) => app.log.error({ err: error }, onFailure));
      await sleep(pauseMs, undefined, { signal, ref: false }).catch(() => {});
    }
  }

  app.addHook('onReady', async () => {
    repeating = repeat();
  });
  app.addHook('preClose', async () => {
    stopping.abort();
    await repeating;
  });
}
