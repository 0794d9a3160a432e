import { ApiError } from '../../../api/errors.ts';
import { isAmong } from '../../../database/dialect-of.ts';
import { prepared, type Slot } from '../../../database/prepared.ts';
import { selectUnsettled } from '../../transactions/unsettled.ts';
import type { Parties } from '../../transactions/visibility.ts';
import type { Batch, BatchPart } from '../batch.ts';

const MAX_PENDING = { toOne: 200, inAll: 5000 };

const selectCounts = prepared((queries, actorIds: Slot<readonly number[]>, rowsToRead: Slot<number>) => {
  const pending = selectUnsettled(queries, 'pending')
    .select(['actor_id', 'target_id'])
    .where(isAmong(queries, 'actor_id', actorIds))
    .limit(rowsToRead);
  return queries
    .selectFrom(pending.as('pending'))
    .select(({ fn }) => ['actor_id', 'target_id', fn.countAll<number>().as('count')])
    .groupBy(['actor_id', 'target_id']);
});

const pairOf = ({ actor_id, target_id }: Parties): string => `${actor_id} ${target_id}`;

/** Caps the requests that one account has pending, so that nobody can bury someone under them. */
export class PendingRequests implements BatchPart {
  readonly #batch: Batch;
  readonly #inAll = new Map<number, number>();
  readonly #byPair = new Map<string, number>();

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed({ actor_id }: Parties): void {
    this.#inAll.set(actor_id, 0);
  }

  read(): Promise<void> {
    return this.#count([...this.#inAll.keys()]);
  }

  /** Counts a new request, or throws if it is one too many. */
  add(request: Parties): void {
    const inAll = this.#inAll.get(request.actor_id) ?? 0;
    const toOne = this.#byPair.get(pairOf(request)) ?? 0;
    const advice = 'Cancel some, or wait for their answers.';
    if (toOne >= MAX_PENDING.toOne) {
      const message = `You can have at most ${MAX_PENDING.toOne} requests pending to one person. ${advice}`;
      throw new ApiError(409, 'too_many_pending', message, 'targetID').withParams({
        reason: 'to_one',
        max: MAX_PENDING.toOne,
      });
    }
    if (inAll >= MAX_PENDING.inAll) {
      const message = `You can have at most ${MAX_PENDING.inAll.toLocaleString('en')} requests pending. ${advice}`;
      throw new ApiError(409, 'too_many_pending', message).withParams({ max: MAX_PENDING.inAll });
    }
    this.#batch.undo.set(this.#inAll, request.actor_id, inAll + 1);
    this.#batch.undo.set(this.#byPair, pairOf(request), toOne + 1);
  }

  async #count(actorIds: number[]): Promise<void> {
    const most = actorIds.length * MAX_PENDING.inAll;
    const counts = await selectCounts(this.#batch.transaction.queries, actorIds, most + 1);
    // An older database or an import can hold far more than the cap. Then the read was cut short, and does not say for whom.
    if (actorIds.length > 1 && counts.reduce((sum, { count }) => sum + count, 0) > most) {
      for (const id of actorIds) await this.#count([id]);
      return;
    }
    for (const row of counts) {
      this.#byPair.set(pairOf(row), row.count);
      this.#inAll.set(row.actor_id, (this.#inAll.get(row.actor_id) ?? 0) + row.count);
    }
  }
}
