import { type Actor, personIdOf } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { isOpen } from '../../ledger/accounts.ts';
import type { Posting } from '../../ledger/books.ts';
import { ANY_DEBT, MINT } from '../../ledger/transfers.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import type { Command } from '../../payments/commands/command.ts';
import type { IdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { Notices } from '../../payments/commands/parts/notices.ts';
import { TokenLimits } from '../../payments/commands/parts/token-limits.ts';
import { KINDS, type OperationKind } from './kinds.ts';
import { OperationRecords } from './operation-records.ts';
import { type FoundRecipients, noRecipients } from './recipients.ts';
import { TermEnds } from './term-ends.ts';

export interface MintOrder {
  kind: OperationKind;
  /** In hundredths, for each person. Of a reset, the new balance. */
  amount: number;
  note: string;
  recipients: FoundRecipients;
  expectedCount?: number;
  /** The grant or charge that it undoes. */
  undoOf?: number;
  /** The standing order whose run it is. */
  standingOrderId?: number;
  key?: IdempotencyKey;
}

export interface MintResult {
  id: number;
  count: number;
  /** Each person's balance afterwards. A retry leaves this empty. */
  balances: Map<number, number>;
}

/**
 * Moves money between the mint and each recipient, or moves none. It may overdraw, and no block stops it. Someone who has
 * just deleted their account is passed over.
 */
export class MintOperation implements Command<MintResult> {
  readonly actor: Actor;
  readonly permission = 'mint';
  readonly accountIds: number[];
  readonly #order: MintOrder;

  constructor(actor: Actor, order: MintOrder) {
    this.actor = actor;
    this.accountIds = [actor.accountId, MINT, ...order.recipients.userIds];
    this.#order = order;
  }

  prepare(batch: Batch): void {
    batch.use(OperationRecords).willNeed(this.#order);
    if (this.actor.token) batch.use(TokenLimits).willNeed(this.actor.token);
  }

  decide(batch: Batch): () => MintResult {
    const order = this.#order;
    const records = batch.use(OperationRecords);
    const first = records.findFirstUse(order.key);
    if (first) return () => ({ id: first.id, count: first.people_count, balances: new Map() });

    const userIds = order.recipients.userIds.filter((id) => isOpen(batch.books.find(id)));
    if (order.undoOf !== undefined) records.checkNotUndone(order.undoOf);
    else checkRecipients(order, userIds.length);
    const { token } = this.actor;
    if (token) batch.use(TokenLimits).check(token, order.amount * userIds.length);
    const postings = userIds.flatMap((id) => this.#post(batch, id) ?? []);
    if (token) batch.use(TokenLimits).record(token, postings);
    if (order.kind === 'reset') batch.use(TermEnds).add(userIds);
    const row = records.add(this.actor, order, userIds, postings);
    const balances = new Map(userIds.map((id) => [id, batch.books.get(id).balance]));
    return () => ({ id: row.id, count: row.people_count, balances });
  }

  /** Someone whom a reset would not change is only notified. */
  #post(batch: Batch, userId: number): Posting | undefined {
    const { kind, amount } = this.#order;
    const { gainOf, notificationType } = KINDS[kind];
    const { balance, is_shared } = batch.books.get(userId);
    const gain = gainOf(amount, balance, is_shared === 1);
    const posting = gain === 0 ? undefined : this.#move(batch, userId, gain);
    const actor_id = personIdOf(this.actor) ?? userId;
    batch
      .use(Notices)
      .add(() => ({ user_id: userId, type: notificationType, actor_id, transfer_id: posting?.id }));
    return posting;
  }

  #move({ books, now }: Batch, userId: number, gain: number): Posting {
    const { kind, note } = this.#order;
    const [from, to] = gain > 0 ? [MINT, userId] : [userId, MINT];
    const terms = { kind: KINDS[kind].transferKind, note, byId: personIdOf(this.actor), floor: ANY_DEBT };
    const posting = books.post({ ...terms, from, to, amount: Math.abs(gain) }, now);
    if (typeof posting === 'string')
      throw new ApiError(409, 'supply_exhausted', 'The mint has reached its limit, so no money was moved.');
    return posting;
  }
}

function checkRecipients({ recipients, expectedCount }: MintOrder, count: number): void {
  if (recipients.refusal) throw recipients.refusal;
  if (count === 0) throw noRecipients();
  if (expectedCount === undefined || expectedCount === count) return;
  const message = `This would now be for ${count} and not ${expectedCount}, so nothing was done. Review it again.`;
  throw new ApiError(409, 'recipients_changed', message, 'expectedCount').withParams({
    count,
    expected: expectedCount,
  });
}
