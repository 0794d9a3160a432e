// The console's largest pieces of work, while people go on paying through both servers.
import { setTimeout as sleep } from 'node:timers/promises';
import type { AdminClient } from '../../src/client/index.ts';
import { Connection } from '../server/connection.ts';
import { median } from '../server/turns.ts';
import { check, paying } from '../server/writes.ts';
import { LARGE_GROUP, type School } from './school.ts';

const CONNECTIONS = 16;
const PAUSE_MS = 50;
const QUIET_MS = 2000;
const AUDIT_POLL_MS = 100;

async function audit(admin: AdminClient): Promise<void> {
  let state = await admin.startAudit();
  for (; state.status === 'running'; state = await admin.getAudit()) await sleep(AUDIT_POLL_MS);
  check(state.status === 'idle' && state.result?.ok === true, JSON.stringify(state));
}

/** No payment is sent again, so even a 503 counts as a failure. */
async function besidePayments({ stage: { scene }, ports }: School, work: () => Promise<unknown>) {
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
  const start = performance.now();
  await work().finally(() => {
    isOver = true;
  });
  const ms = performance.now() - start;
  await Promise.all(paid);
  const made = times.length - failures.length;
  return { ms, made, failures, medianMs: median(times), slowestMs: Math.max(...times) };
}

export async function* measureChanges(school: School) {
  const admin = await school.signInOrganiser();
  const order = { group: LARGE_GROUP, note: 'For the year' };
  let grantId = 0;
  async function grant(): Promise<void> {
    grantId = (await admin.grant({ ...order, amount: 5 })).id;
  }
  const works: [string, () => Promise<unknown>][] = [
    ['Nothing', () => sleep(QUIET_MS)],
    ['A grant to the large group', grant],
    ['Its undo', () => admin.undoGrant(grantId)],
    ['A reset of that group', () => admin.reset({ ...order, balance: 500_000 })],
    ['An audit', () => audit(admin)],
    ['The balances as CSV', () => admin.downloadBalances()],
    ['The movements as CSV', () => admin.downloadMovements()],
  ];
  await besidePayments(school, () => sleep(QUIET_MS));
  for (const [name, work] of works) yield { name, ...(await besidePayments(school, work)) };
}
