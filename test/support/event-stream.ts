import { expect } from 'vitest';
import type { Caller } from './caller.ts';
import { atEnd } from './scratch.ts';
import { PATIENTLY } from './waiting.ts';

/** Reads someone's notification stream off the wire, and never reconnects. */
export async function listen({ url, jar }: Caller, headers = {}, query = '') {
  const hangingUp = new AbortController();
  atEnd(() => hangingUp.abort());
  const response = await fetch(`${url}/me/notifications/stream${query}`, {
    headers: { ...jar.header, ...headers },
    signal: hangingUp.signal,
  });
  expect(response.status).toBe(200);
  const events = [];
  async function read() {
    let rest = '';
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const blocks = (rest + text).split('\n\n');
      rest = blocks.pop();
      for (const block of blocks) {
        const { id, event, data } = Object.fromEntries(
          block.split('\n').map((line) => line.split(/: (.*)/s, 2)),
        );
        if (event) events.push({ id, event, data: JSON.parse(data) });
      }
    }
  }
  const dataOf = (name: string) => events.filter(({ event }) => event === name).map(({ data }) => data);
  const ended = read().then(
    () => 'ended',
    () => 'broken',
  );
  await expect.poll(() => events.length, { ...PATIENTLY, interval: 5 }).toBeGreaterThan(0);
  return {
    headers: response.headers,
    events,
    ended,
    notifications: () => dataOf('notification'),
    status: () => dataOf('status').at(-1),
    /** Gives the id that a browser would reconnect with. */
    async hangUp() {
      hangingUp.abort();
      await ended;
      return events.at(-1).id;
    },
  };
}
