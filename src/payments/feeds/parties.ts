// Reads the names on a feed's page.
import { BatchQueue } from '../../database/batch-queue.ts';
import type { Queries } from '../../database/dialect.ts';
import { dialectOf } from '../../database/dialect-of.ts';
import { DatabaseError } from '../../database/errors.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';

type People = ReadonlyMap<number, Person>;

const LIMITS = { sizeOf: (ids: number[]) => ids.length, maxBatchSize: 500, maxWaiting: 2000 };

// With only one, a connection that has gone silent would hold up every feed.
const STATEMENTS_AT_ONCE = 3;

const overloaded = (): Error => new DatabaseError('overloaded', 'too many feeds are waiting');

const queues = new WeakMap<Queries, BatchQueue<number[], People>>();

function newQueue(queries: Queries): BatchQueue<number[], People> {
  async function readAll(pages: number[][], letNextStart: () => void): Promise<People[]> {
    letNextStart();
    const people = await findParties(queries, [...new Set(pages.flat())]);
    return pages.map(() => people);
  }
  return new BatchQueue(readAll, { ...LIMITS, atOnce: STATEMENTS_AT_ONCE }, overloaded);
}

/**
 * Where each statement takes a round trip of its own, pages that are read at the same time share one, so the map may
 * hold other people too. No page joins a statement that has begun, so no name is older than its request.
 */
export function findPartiesOfPage(queries: Queries, ids: number[]): Promise<People> {
  const { isEmbedded, canPipeline } = dialectOf(queries);
  if (isEmbedded || canPipeline) return findParties(queries, ids);
  const queue = queues.get(queries) ?? newQueue(queries);
  queues.set(queries, queue);
  return queue.submit(ids);
}
