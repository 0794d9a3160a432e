// A steady flow of ordinary payments, to see what a large piece of work does to them.
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection } from './server/connection.ts';
import { median } from './server/turns.ts';
import type { Scene } from './server/workloads.ts';
import { paying } from './server/writes.ts';

const CONNECTIONS = 16;
const PAUSE_MS = 50;

/**
 * No payment is sent again, so even a 503 counts as a failure.
 *
 * @param work May call `startCounting` to leave the payments so far out of `made`, `ms` and the median.
 */
export async function besidePayments(
  scene: Scene,
  ports: readonly number[],
  work: (startCounting: () => void) => Promise<unknown>,
) {
  const pay = paying(scene.payers, scene.payers, scene.headersOf, scene.answeredIds);
  const times: number[] = [];
  const failures: string[] = [];
  const connections = await Promise.all(
    Array.from({ length: CONNECTIONS }, (_, place) => Connection.open(Number(ports[place % ports.length]))),
  );
  let isOver = false;
  const paid = connections.map(async (connection, place) => {
    await sleep((place * PAUSE_MS) / CONNECTIONS);
    while (!isOver) {
      const sent = performance.now();
      await pay(connection, place).catch((error: Error) => failures.push(error.message));
      times.push(performance.now() - sent);
      await sleep(PAUSE_MS);
    }
    connection.close();
  });
  let [start, uncounted] = [performance.now(), 0];
  const startCounting = (): void => {
    [start, uncounted] = [performance.now(), times.length];
  };
  await work(startCounting).finally(() => {
    isOver = true;
  });
  const ms = performance.now() - start;
  await Promise.all(paid);
  const counted = times.slice(uncounted);
  const made = Math.max(0, counted.length - failures.length);
  return { ms, made, failures, medianMs: median(counted), slowestMs: Math.max(...times) };
}
