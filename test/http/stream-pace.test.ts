import { expect, test, vi } from 'vitest';
import { NotificationStream } from '../../src/notifications/live/stream.ts';
import { describeNotifications } from '../../src/server/notifications/details.ts';
import { ok } from '../support/caller.ts';
import { listen } from '../support/event-stream.ts';
import { ORIGIN, startSite } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite({}, (app) =>
  app.addHook('onSend', async (_request, reply) => void reply.header('x-theirs', 'kept')),
);
const [payer, payee] = await site.signUpMany(2);
await times(30, () => ok(payer.pay(payee, 1, { note: '👨‍👩‍👧‍👦'.repeat(280) })));
const ids = (await payee.notifications()).map(({ id }) => id).reverse();

const pulseAt = (latestId) => ({ latestId, readId: null, withdrawals: null, balance: 0 });
const eventsOf = ({ body }) => String(body.read()).match(/(?<=^event: ).*/gm) ?? [];

function open() {
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout'] });
  return new NotificationStream({ accountId: payee.id }, 0, describeNotifications);
}

test('a stream sends nothing that came after its sign-in was last seen to hold', async () => {
  const stream = open();
  await stream.catchUp(site.queries, pulseAt(ids[0]));
  expect(eventsOf(stream)).toEqual(['ping', 'notification', 'status']);
});

test('a quiet one gets a ping every 15 seconds', () => {
  const stream = open();
  const after = (ms) => {
    vi.advanceTimersByTime(ms);
    stream.keepAlive();
    return eventsOf(stream);
  };
  expect([after(0), after(14_000), after(1001), after(1000)]).toEqual([['ping'], [], ['ping'], []]);
});

test('one that is not read gets no further page, and is closed after a minute, or soon after its end', async () => {
  const [stalled, ended] = [open(), open()];
  const pulse = pulseAt(ids.at(-1));
  for (const stream of [stalled, ended]) await stream.catchUp(site.queries, pulse);
  expect([stalled.hasBacklog, stalled.isBehind(pulse)]).toEqual([true, false]);
  ended.end('signed_out');
  const closedAfter = (ms) => {
    vi.advanceTimersByTime(ms);
    stalled.keepAlive();
    return [stalled.body.destroyed, ended.body.destroyed];
  };
  expect([closedAfter(59_000), closedAfter(1001)]).toEqual([
    [false, true],
    [true, true],
  ]);
});

test("its head has what every answer of the API has, even from a program's own hook", async () => {
  vi.useRealTimers();
  const origin = { origin: ORIGIN };
  const plain = await fetch(`${payee.url}/me`, { headers: { ...payee.jar.header, ...origin } });
  const stream = await listen(payee, origin);
  const shared = [...plain.headers.keys()].filter((name) => name !== 'content-length');
  expect(shared).toEqual(expect.arrayContaining(['access-control-allow-origin', 'x-theirs']));
  expect([...stream.headers.keys()]).toEqual(expect.arrayContaining(shared));
  await stream.hangUp();
});
