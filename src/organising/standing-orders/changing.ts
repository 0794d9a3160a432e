import type { Actor } from '../../actors/actor.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import { Transactions } from '../../payments/commands/parts/transactions.ts';
import { ChangeOrder, type OrderChange } from '../../schedules/commands/change-order.ts';
import { getOrder } from '../../schedules/reading.ts';
import { type OrderRow, scheduleOf } from '../../schedules/rows.ts';
import { Timetable } from '../../schedules/timetable.ts';
import { LogEntries } from '../log/log-entries.ts';
import type { OrganisingServices } from '../services.ts';
import { peopleIdsOf, toMintStandingOrder } from './presenting.ts';
import type { MintStandingOrder } from './schemas.ts';

const LOG_ACTIONS = {
  pause: 'standing_order_paused',
  resume: 'standing_order_resumed',
  cancel: 'standing_order_cancelled',
} as const;

/** The change commits with its entry in the staff log. */
class ChangeMintOrder extends ChangeOrder {
  override prepare(batch: Batch): void {
    super.prepare(batch);
    batch.use(Transactions).willNeedParties(peopleIdsOf(this.change.order));
  }

  protected override apply(batch: Batch, order: OrderRow): OrderRow {
    const { id: standingOrderID, amount, note } = order;
    const action = LOG_ACTIONS[this.change.action];
    batch
      .use(LogEntries)
      .add(this.actor, () => ({ action, standingOrderID, amount: toCredits(amount), note }));
    return super.apply(batch, order);
  }
}

/** Any organiser may change any organiser's order. */
export async function changeMintOrder(
  { database, commands }: OrganisingServices,
  actor: Actor,
  id: number,
  action: OrderChange['action'],
): Promise<MintStandingOrder> {
  const order = await getOrder(database.queries, MINT, id);
  const timetable = await Timetable.of(scheduleOf(order));
  const changed = await commands.submit(new ChangeMintOrder(actor, { order, action, timetable }));
  return toMintStandingOrder(changed.order, changed.people);
}
