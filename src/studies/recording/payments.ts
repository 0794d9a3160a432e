import { type Actor, callerIdOf } from '../../actors/actor.ts';
import { type Batch, type CommandRecorder, RowHeld } from '../../payments/commands/batch.ts';
import { type Change, Transactions } from '../../payments/commands/parts/transactions.ts';
import { otherPartyOf } from '../../payments/transactions/rows.ts';
import { type Action, recordActions, selectByUsers } from './actions.ts';
import type { StudyAction } from './task-rules.ts';

/**
 * Turns participants' commands into actions. It goes by the transactions that a command has changed, so a retry with an
 * idempotency key is none, and a new kind of command needs nothing here.
 */
export class PaymentRecorder implements CommandRecorder {
  readonly #batch: Batch;
  readonly #userIds = new Set<number>();
  readonly #heldIds = new Set<number | null>();
  readonly #commands: { userId: number; changes: Change[] }[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(actor: Actor): void {
    this.#userIds.add(callerIdOf(actor));
  }

  /** A participant who stays locked must not fail other people's payments, so a batch's second try passes over them. */
  async read(locking: Promise<void>): Promise<void> {
    const { queries, wasLockedOut } = this.#batch.transaction;
    if (!wasLockedOut) return;
    await locking;
    const participants = selectByUsers(queries, [...this.#userIds]);
    const free = await participants.forUpdate().skipLocked().execute();
    for (const { user_id } of await participants.execute()) this.#heldIds.add(user_id);
    for (const { user_id } of free) this.#heldIds.delete(user_id);
  }

  watch<Result>(actor: Actor, decide: () => Result): Result {
    const userId = callerIdOf(actor);
    if (this.#heldIds.has(userId)) throw new RowHeld();
    const transactions = this.#batch.use(Transactions);
    const earlier = new Set(transactions.changes);
    const result = decide();
    this.#commands.push({ userId, changes: transactions.changes.filter((change) => !earlier.has(change)) });
    return result;
  }

  /** This comes after the batch's writes, which on MySQL lock the users that they refer to. */
  finish(): Promise<void> {
    const actions = this.#commands.flatMap(({ userId, changes }) => toAction(userId, changes) ?? []);
    return recordActions(this.#batch.transaction, actions, this.#batch.now);
  }
}

function toAction(userId: number, changes: Change[]): Action | undefined {
  const [first] = changes;
  const action = first && nameOf(first);
  if (!action) return undefined;
  return {
    userId,
    action,
    amount: changes.reduce((sum, { row }) => sum + row.amount, 0),
    isSigned: first.payment?.receipt !== undefined,
    transactions: changes.map(({ row, viewerId }) => ({ id: row.id, otherId: otherPartyOf(row, viewerId) })),
  };
}

function nameOf({ row }: Change): StudyAction | undefined {
  if (row.action === 'pay') return 'pay';
  return (
    { pending: 'request', settled: 'approve_request', denied: 'deny_request', cancelled: undefined } as const
  )[row.status];
}
