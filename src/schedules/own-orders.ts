import type { SignIn } from '../accounts/sessions/callers.ts';
import type { Actor } from '../actors/actor.ts';
import { notForTokens } from '../actors/tokens.ts';
import { ApiError, invalidField } from '../api/errors.ts';
import { nowSeconds } from '../base/time.ts';
import type { PaymentServices } from '../payments/services.ts';
import { checkAppProof, isSameId } from '../payments/signing/app-signatures.ts';
import { askToSignCommand } from '../payments/signing/passkey-signatures.ts';
import { ChangeOrder } from './commands/change-order.ts';
import { CreateOrder } from './commands/create-order.ts';
import { checkStart, readSchedule } from './input.ts';
import { toStandingOrder } from './presenting.ts';
import { getOrder } from './reading.ts';
import { scheduleOf } from './rows.ts';
import type { StandingOrder, StandingOrderChange, StandingOrderWish } from './schemas.ts';
import { Timetable } from './timetable.ts';

export async function beginSigningOrder(
  services: PaymentServices,
  actor: Actor,
  signIn: SignIn,
  wish: StandingOrderWish,
): ReturnType<typeof askToSignCommand> {
  if (wish.action === 'request')
    throw invalidField('action', 'be pay: whoever pays a request signs its approval');
  const timetable = await readSchedule(wish.schedule);
  checkStart(timetable, nowSeconds());
  return askToSignCommand(services, signIn, new CreateOrder(actor, wish, timetable));
}

/** Resuming an order that pays sets money moving, so the iOS app must sign it wherever it must sign a payment. */
export async function changeOwnOrder(
  services: PaymentServices,
  actor: Actor,
  signIn: SignIn,
  id: number,
  { action, appAttestAssertion }: StandingOrderChange,
): Promise<StandingOrder> {
  const order = await getOrder(services.database.queries, actor.accountId, id);
  if (order.actor_id !== actor.accountId)
    throw new ApiError(403, 'not_allowed', `Only the owner of a standing order can ${action} it.`).withParams(
      { reason: 'not_own_standing_order' },
    );
  if (actor.token && action === 'resume') throw notForTokens();
  const command = new ChangeOrder(actor, { order, action, timetable: await Timetable.of(scheduleOf(order)) });
  if (action === 'resume')
    command.proofs.appSignature = await checkAppProof(services, signIn, appAttestAssertion, {
      movesMoney: order.action === 'pay',
      compare: (signed) => ({
        action: signed.action === action,
        standingOrderID: isSameId(signed.standingOrderID, id),
      }),
    });
  const changed = await services.commands.submit(command);
  return toStandingOrder(changed.order, actor.accountId, changed.people);
}
