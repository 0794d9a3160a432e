import { expect, test } from 'vitest';
import { DAY_SECONDS } from '../../src/base/time.ts';
import { nextAttemptAt } from '../../src/outbound/dispatch/retries.ts';
import { CALLS_AT_ONCE, Slots } from '../../src/outbound/dispatch/slots.ts';
import { Turns } from '../../src/outbound/dispatch/turns.ts';

const callee = (id: number, more = {}) => ({
  id,
  account_id: id,
  host: `host ${id}`,
  is_slow: null,
  ...more,
});

/** Gives how many calls found room. */
function fill(slots: Slots, calleeOf: (n: number) => object) {
  let count = 0;
  while (slots.take(calleeOf(count))) count++;
  return count;
}

test('the first retry comes within 10 seconds, and the others back off for a day', () => {
  const times = [0];
  for (let at = nextAttemptAt(1, 0); at !== null; at = nextAttemptAt(times.length, at)) times.push(at);
  const pauses = times.slice(1).map((at, place) => at - times[place]);
  expect(pauses[0]).toBeLessThan(9);
  expect(pauses).toEqual(pauses.toSorted((one, other) => one - other));
  expect(times.at(-1) / DAY_SECONDS).toBeGreaterThanOrEqual(1);
  expect(times.at(-1) / DAY_SECONDS).toBeLessThan(1.1);
});

test("an account's receivers share its calls, and each always gets one", () => {
  const slots = new Slots();
  const own = [1, 2, 3].map((id) => callee(id, { account_id: 1 }));
  expect(own.map((one) => fill(slots, () => one))).toEqual([
    CALLS_AT_ONCE.receiver,
    CALLS_AT_ONCE.receiver,
    1,
  ]);
  expect(slots.busy).toEqual({ receiverIds: [1, 2, 3], hosts: [], areSlowOnes: false });
  slots.release(own[2]);
  expect(slots.busy.receiverIds).toEqual([1, 2]);
});

test('receivers with a backlog take turns with the others, and one alone loses no turn', async () => {
  async function pagesOf(queue: number[], count: number) {
    const turns = new Turns(3);
    const read = async (passedOver: number[]) =>
      queue.flatMap((id) => (passedOver.includes(id) ? [] : { receiver: { id } })).slice(0, 3);
    const pages = [];
    while (pages.length < count)
      pages.push((await turns.next(read)).map(({ receiver }) => receiver.id).join(''));
    return pages;
  }
  expect(await pagesOf([1, 1, 1, 1, 2, 2, 2, 2, 3], 4)).toEqual(['111', '222', '3', '111']);
  expect(await pagesOf([1, 1, 1, 1], 2)).toEqual(['111', '111']);
});

test('slow receivers and one host leave room for the others, up to the limit of the server', () => {
  const { server, host, slowReceivers } = CALLS_AT_ONCE;
  const slots = new Slots();
  expect(fill(slots, (n) => callee(n, { is_slow: 1 }))).toBe(slowReceivers);
  expect(fill(slots, (n) => callee(1000 + n, { host: 'crowded' }))).toBe(host);
  expect(slots.busy).toEqual({ receiverIds: [], hosts: ['crowded'], areSlowOnes: true });
  expect(slots.isFull).toBe(false);
  expect(fill(slots, (n) => callee(2000 + n))).toBe(server - host - slowReceivers);
  expect(slots.isFull).toBe(true);
});
