import type { Actor, Permission } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import type { Command } from '../../payments/commands/command.ts';
import { Signatures } from '../../payments/commands/parts/signatures.ts';
import { Transactions } from '../../payments/commands/parts/transactions.ts';
import { stoppedFor } from '../../payments/order-stops.ts';
import type { Signable } from '../../payments/signing/signable.ts';
import type { Person } from '../../people/schemas.ts';
import { accountIdsOf, endedAs, isOfMint, type OrderRow, type OrderState, unknownOrder } from '../rows.ts';
import type { StandingOrderChange } from '../schemas.ts';
import type { Timetable } from '../timetable.ts';
import { OrderChanges } from './order-changes.ts';
import { OrderStanding } from './order-standing.ts';

const STATUS_AFTER = { pause: 'paused', resume: 'active', cancel: 'cancelled' } as const;

export interface ChangedOrder {
  order: OrderRow;
  /** Its parties, read before the commit so that nothing can fail after it. */
  people: ReadonlyMap<number, Person>;
}

export interface OrderChange extends Pick<StandingOrderChange, 'action'> {
  /** As it was before the lock. */
  order: OrderRow;
  timetable: Timetable;
}

/** Pauses, resumes or cancels a standing order. The caller has made sure that it is the actor's, or the mint's. */
export class ChangeOrder implements Command<ChangedOrder> {
  readonly actor: Actor;
  readonly permission: Permission;
  readonly accountIds: number[];
  readonly proofs: Signable['proofs'] = {};
  protected readonly change: OrderChange;

  constructor(actor: Actor, change: OrderChange) {
    const { order, action } = change;
    const resumesPaying = action === 'resume' && order.action === 'pay';
    this.actor = actor;
    this.permission = isOfMint(order) ? 'mint' : resumesPaying ? 'pay' : 'request';
    this.accountIds = [actor.accountId, ...accountIdsOf(order)];
    this.change = change;
  }

  prepare(batch: Batch): void {
    const { order } = this.change;
    batch.use(Signatures).willNeed(this);
    batch.use(Transactions).willNeedParties(this.accountIds);
    batch.use(OrderChanges).willNeed(order.id);
    batch.use(OrderStanding).willNeed(order, this.actor.memberId);
  }

  decide(batch: Batch): () => ChangedOrder {
    const current = batch.use(OrderChanges).find(this.change.order.id);
    if (!current) throw unknownOrder();
    this.#checkMember(batch, current);
    const order = current.status === STATUS_AFTER[this.change.action] ? current : this.apply(batch, current);
    return () => ({ order, people: batch.use(Transactions).parties });
  }

  /** Is called only if the order does not have the wanted status yet. */
  protected apply(batch: Batch, order: OrderRow): OrderRow {
    if (!order.is_live)
      throw new ApiError(
        409,
        'standing_order_ended',
        `This standing order is already ${order.status}.`,
      ).withParams({ status: order.status });
    batch.use(Signatures).check(this);
    return batch.use(OrderChanges).update(order, this.#stateAfter(batch, order));
  }

  #checkMember(batch: Batch, { actor_id, member_id }: OrderRow): void {
    const { memberId } = this.actor;
    if (memberId === undefined || memberId === member_id) return;
    if (batch.use(OrderStanding).roleOf(actor_id, memberId) !== 'owner')
      throw new ApiError(
        403,
        'not_allowed',
        "Only an owner can change another member's standing order.",
      ).withParams({ reason: 'owners_only' });
  }

  #stateAfter(batch: Batch, order: OrderRow): Partial<OrderState> {
    const { action, timetable } = this.change;
    if (action === 'cancel') return endedAs('cancelled');
    if (action === 'pause') return { status: 'paused', next_due_at: null };
    const reason = batch.use(OrderStanding).findStopReason(order);
    // The runs that fell in the pause are not made up.
    return reason
      ? stoppedFor(reason)
      : timetable.waitingFor(timetable.firstAfter(batch.now - 1, order.next_run));
  }
}
