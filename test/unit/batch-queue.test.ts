import { expect, test, vi } from 'vitest';
import { BatchQueue } from '../../src/database/batch-queue.ts';

const overloaded = () => new Error('Too many');
const outcomesOf = async (promises) =>
  (await Promise.allSettled(promises)).map(({ value, reason }) => value ?? reason.message);

test('what arrives during one write shares the next, up to the batch size', async () => {
  const batches = [];
  const late = [];
  const queue = new BatchQueue(
    async (items) => {
      if (batches.push(items) === 1) late.push(...[2, 3, 4, 5].map((item) => queue.submit(item)));
      return items.map((item) => (item === 3 ? new Error('refused') : item * 10));
    },
    { maxBatchSize: 3, maxWaiting: 10 },
    overloaded,
  );
  expect(await queue.submit(1)).toBe(10);
  expect(await outcomesOf(late)).toEqual([20, 'refused', 40, 50]);
  expect(batches).toEqual([[1], [2, 3, 4], [5]]);
});

test('a failed write fails its own batch only', async () => {
  const write = async (items) => (items.includes(1) ? Promise.reject(new Error('lost')) : items);
  const queue = new BatchQueue(write, { maxBatchSize: 2, maxWaiting: 10 }, overloaded);
  expect(await outcomesOf([1, 2, 3].map((item) => queue.submit(item)))).toEqual(['lost', 'lost', 3]);
});

test('a full queue refuses, and takes more once it has drained', async () => {
  const queue = new BatchQueue(async (items) => items, { maxBatchSize: 1, maxWaiting: 2 }, overloaded);
  const accepted = [queue.submit(1), queue.submit(2)];
  await expect(queue.submit(3)).rejects.toThrow('Too many');
  await queue.idle();
  expect(await Promise.all([...accepted, queue.submit(4)])).toEqual([1, 2, 4]);
});

test('behind slow writes, whoever has waited more than 3 seconds is refused', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const write = async (items) => {
    vi.advanceTimersByTime(2000);
    return items;
  };
  const queue = new BatchQueue(write, { maxBatchSize: 1, maxWaiting: 10 }, overloaded);
  expect(await outcomesOf([1, 2, 3].map((item) => queue.submit(item)))).toEqual([
    1,
    2,
    expect.stringMatching(/^Too many/),
  ]);
});
