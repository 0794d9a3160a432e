import type { Actor, Permission } from '../../actors/actor.ts';
import { signInIdOf } from '../../actors/sign-ins.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import type { Command } from '../../payments/commands/command.ts';
import { checkCreation, peopleOf } from '../../payments/commands/creating.ts';
import { type IdempotencyKey, readIdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { CreateTransaction } from '../../payments/commands/kinds/create-transaction.ts';
import { BlocksBetween } from '../../payments/commands/parts/blocks.ts';
import { DailyLimits } from '../../payments/commands/parts/daily-limits.ts';
import { MemberLimits } from '../../payments/commands/parts/member-limits.ts';
import { Signatures } from '../../payments/commands/parts/signatures.ts';
import { Transactions } from '../../payments/commands/parts/transactions.ts';
import { keptSignatureOf } from '../../payments/signing/receipts.ts';
import type { Signable } from '../../payments/signing/signable.ts';
import type { Content } from '../../payments/transactions/rows.ts';
import type { Schedule } from '../../receipts/schedule.ts';
import { toStandingOrder } from '../presenting.ts';
import type { OrderRow } from '../rows.ts';
import type { StandingOrder, StandingOrderWish } from '../schemas.ts';
import type { Timetable } from '../timetable.ts';
import { NewOrders } from './new-orders.ts';

/** Makes a member's standing order. It moves no money, so the balance does not matter yet. */
export class CreateOrder implements Command<StandingOrder>, Signable {
  readonly actor: Actor;
  readonly permission: Permission;
  readonly accountIds: number[];
  readonly action: Content['action'];
  readonly content: Content;
  readonly schedule: Schedule;
  readonly proofs: Signable['proofs'] = {};
  readonly #timetable: Timetable;
  readonly #key: IdempotencyKey | undefined;
  readonly #toldOfOversight: boolean | undefined;

  constructor(actor: Actor, input: StandingOrderWish, timetable: Timetable, keyText?: string) {
    const { content } = CreateTransaction.from(actor, input);
    const { action, target_id, amount, note, audience } = content;
    const keyContent = [action, target_id, amount, note, audience, JSON.stringify(timetable.schedule)];
    this.actor = actor;
    this.permission = action;
    this.accountIds = peopleOf(actor, target_id);
    this.action = action;
    this.content = content;
    this.schedule = timetable.schedule;
    this.#timetable = timetable;
    this.#key = keyText === undefined ? undefined : readIdempotencyKey(actor.accountId, keyText, keyContent);
    this.#toldOfOversight = input.oversight;
  }

  prepare(batch: Batch): void {
    batch.use(Signatures).willNeed(this);
    batch.use(Transactions).willNeedParties(this.accountIds);
    batch.use(BlocksBetween).willNeed(this.accountIds);
    const { accountId, memberId } = this.actor;
    batch.use(NewOrders).willNeed(accountId, this.#key);
    if (memberId !== undefined) batch.use(MemberLimits).willNeed(accountId, memberId);
  }

  decide(batch: Batch): () => StandingOrder {
    const order = batch.use(NewOrders).findFirstUse(this.#key, this.#timetable) ?? this.#create(batch);
    return () => toStandingOrder(order, this.actor.accountId, batch.use(Transactions).parties);
  }

  #create(batch: Batch): OrderRow {
    const { actor, content } = this;
    checkCreation(batch, this, { toldOfOversight: this.#toldOfOversight });
    const signed = batch.use(Signatures).consume(this);
    if (content.action === 'pay') {
      const { accountId, memberId } = actor;
      if (memberId !== undefined)
        batch.use(MemberLimits).checkCanEverSpend(accountId, memberId, content.amount);
      if (!signed) batch.use(DailyLimits).checkCanEverSpend(accountId, content.amount);
    }
    const terms = {
      ...content,
      member_id: actor.memberId ?? null,
      sign_in_id: content.action === 'pay' && !signed ? signInIdOf(actor) : null,
      ...(signed && { passkey_id: signed.passkey.id, ...keptSignatureOf(signed) }),
    };
    return batch.use(NewOrders).add(terms, this.#timetable, this.#key);
  }
}
