import { setTimeout as sleep } from 'node:timers/promises';
import Fastify from 'fastify';
import { expect, test, vi } from 'vitest';
import { HeavyReads } from '../../src/api/heavy-reads.ts';
import { DatabaseError } from '../../src/database/errors.ts';
import { PooledConnection } from '../../src/database/pooled-connection.ts';
import { ok } from '../support/caller.ts';
import { queueOn } from '../support/commands.ts';
import { startSite } from '../support/site.ts';
import { isPoll, statementsOf } from '../support/statements.ts';
import { times } from '../support/waiting.ts';

const LISTENING = { raw: { destroyed: false } };

test("one step runs at a time, and one account's many reads take turns with another's single one", async () => {
  const heavyReads = new HeavyReads(Fastify());
  const log = [];
  async function read(accountId) {
    for (const _step of [1, 2])
      await heavyReads.throttleFor(accountId, LISTENING).step(async () => {
        log.push(`${accountId}(`);
        await sleep(1);
        log.push(')');
      });
  }
  await Promise.all([1, 1, 1, 2].map(read));
  expect(log.join('')).toBe('1()2()1()2()1()1()1()1()');
});

test('when the database fails, those who wait are told at once', async () => {
  const heavyReads = new HeavyReads(Fastify());
  const work = vi.fn(() => sleep(5).then(() => Promise.reject(new DatabaseError('unavailable', 'gone'))));
  const steps = [1, 1, 2].map((accountId) => heavyReads.throttleFor(accountId, LISTENING).step(work));
  const outcomes = await Promise.allSettled(steps);
  expect([outcomes.map(({ reason }) => reason.failure ?? reason.status), work.mock.calls.length]).toEqual([
    ['unavailable', 503, 503],
    1,
  ]);
});

const site = await startSite({ logLevel: 'silent' });
const [viewer, friend, blocked] = await site.signUpMany(3);
await viewer.befriend(friend);
const queue = queueOn(site.database);
await times(8000, () =>
  queue.create(friend.id, { targetID: blocked.id, amount: 0.01, note: 'n', audience: 'public' }),
);
await ok(viewer.relate(blocked, 'blocked'));

test.each([
  ['/me/statement', friend, 5],
  ['/me/export', friend, 60],
  ['/me/balance-history', friend, 6],
  ['/transactions', viewer, 6],
])('%s stops when its caller hangs up', async (path, { jar }, hangUpAt) => {
  const read = (signal?) =>
    fetch(site.url + path, { headers: jar.header, signal }).then((answer) => answer.text());
  const whole = await statementsOf(read);

  const caller = new AbortController();
  const { executeQuery } = PooledConnection.prototype;
  let count = 0;
  const spy = vi
    .spyOn(PooledConnection.prototype, 'executeQuery')
    .mockImplementation(async function (statement) {
      if (!isPoll(statement) && ++count === hangUpAt) {
        caller.abort();
        await sleep(100);
      }
      return executeQuery.call(this, statement);
    });
  await expect(read(caller.signal)).rejects.toThrow('aborted');
  await sleep(600);
  spy.mockRestore();
  expect([count <= hangUpAt + 2, whole.length > hangUpAt + 4], `${count} of ${whole.length}`).toEqual([
    true,
    true,
  ]);
});
