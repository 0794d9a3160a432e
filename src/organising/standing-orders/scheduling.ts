import type { Actor } from '../../actors/actor.ts';
import { signInIdOf } from '../../actors/sign-ins.ts';
import { invalidField } from '../../api/errors.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import { readIdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { checkNote, readAmount } from '../../payments/commands/input.ts';
import { Transactions } from '../../payments/commands/parts/transactions.ts';
import { NewOrders } from '../../schedules/commands/new-orders.ts';
import { readSchedule } from '../../schedules/input.ts';
import type { OrderRow } from '../../schedules/rows.ts';
import { LogEntries } from '../log/log-entries.ts';
import { type FoundRecipients, findRecipients } from '../money/recipients.ts';
import type { Recipients } from '../money/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { firstNamedOf, toMintStandingOrder } from './presenting.ts';
import { MAX_NAMED_RECIPIENTS, type MintStandingOrder, type NewMintStandingOrder } from './schemas.ts';

/** Makes an organiser's standing order. A group that does not exist is refused, since it is most likely misspelt. */
export async function scheduleOperation(
  { database, commands }: Pick<OrganisingServices, 'database' | 'commands'>,
  actor: Actor,
  input: NewMintStandingOrder,
  keyText?: string,
): Promise<MintStandingOrder> {
  const { action, note, group = '', userIDs = [] } = input;
  const amount = readAmount('amount', input.amount);
  checkNote(note);
  if (userIDs.length > MAX_NAMED_RECIPIENTS)
    throw invalidField(
      'userIDs',
      `name at most ${MAX_NAMED_RECIPIENTS.toLocaleString('en')} people. Use a group for more`,
      { reason: 'too_many_named', max: MAX_NAMED_RECIPIENTS },
    );
  const timetable = await readSchedule(input.schedule);
  const content = [action, amount, note, JSON.stringify(timetable.schedule), group, ...userIDs];
  const key = keyText === undefined ? undefined : readIdempotencyKey(actor.accountId, keyText, content);
  const found = await findRecipients(database.queries, input);
  const recipients = toStored(found);

  function create(batch: Batch): OrderRow {
    if (found.refusal) throw found.refusal;
    const terms = {
      action,
      actor_id: actor.accountId,
      target_id: MINT,
      amount,
      note,
      audience: 'private',
      recipients: JSON.stringify(recipients),
      sign_in_id: signInIdOf(actor),
    } as const;
    const order = batch.use(NewOrders).add(terms, timetable, key);
    batch.use(LogEntries).add(actor, () => ({
      action: `${action}_scheduled`,
      standingOrderID: order.id,
      userId: userIDs.length === 1 ? userIDs[0] : undefined,
      amount: toCredits(amount),
      note,
      count: found.userIds.length,
      group: recipients.group,
      all: recipients.all,
    }));
    return order;
  }

  return commands.submit({
    actor,
    permission: 'mint',
    accountIds: [actor.accountId, MINT],
    prepare(batch) {
      batch.use(NewOrders).willNeed(actor.accountId, key);
      batch.use(Transactions).willNeedParties([actor.accountId, ...firstNamedOf(recipients)]);
    },
    decide(batch) {
      const order = batch.use(NewOrders).findFirstUse(key, timetable) ?? create(batch);
      return () => toMintStandingOrder(order, batch.use(Transactions).parties);
    },
  });
}

function toStored({ scope, groupName, userIds }: FoundRecipients): Recipients {
  if (groupName !== null) return { group: groupName };
  return scope === 'all' ? { all: true } : { userIDs: [...userIds] };
}
