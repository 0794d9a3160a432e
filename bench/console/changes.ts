// The console's largest pieces of work, while people go on paying through both servers.
import { setTimeout as sleep } from 'node:timers/promises';
import type { AdminClient } from '../../src/client/index.ts';
import { besidePayments } from '../beside-payments.ts';
import { check } from '../server/writes.ts';
import { LARGE_GROUP, type School } from './school.ts';

const QUIET_MS = 2000;
const AUDIT_POLL_MS = 100;

async function audit(admin: AdminClient): Promise<void> {
  let state = await admin.startAudit();
  for (; state.status === 'running'; state = await admin.getAudit()) await sleep(AUDIT_POLL_MS);
  check(state.status === 'idle' && state.result?.ok === true, JSON.stringify(state));
}

export async function* measureChanges(school: School) {
  const { stage, ports } = school;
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
  await besidePayments(stage.scene, ports, () => sleep(QUIET_MS));
  for (const [name, work] of works) yield { name, ...(await besidePayments(stage.scene, ports, work)) };
}
