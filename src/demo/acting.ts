// How made-up people move money: with the same commands as everyone else. They have no passkey to sign with, so the
// operator's daily limit is not applied to them.
import { type Actor, actingAs } from '../actors/actor.ts';
import { nowSeconds } from '../base/time.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { AnswerRequest } from '../payments/commands/kinds/answer-request.ts';
import { CreateTransaction } from '../payments/commands/kinds/create-transaction.ts';
import { runWithin } from '../payments/commands/run.ts';
import type { NewTransaction, RequestAnswer, Transaction } from '../payments/schemas.ts';
import { getVisibleRow } from '../payments/transactions/reading.ts';
import { CreateOrder } from '../schedules/commands/create-order.ts';
import { planStep } from '../schedules/commands/steps.ts';
import { transactionRun } from '../schedules/commands/transaction-run.ts';
import { getOrder } from '../schedules/reading.ts';
import { Timetable } from '../schedules/timetable.ts';

export function createTransaction(
  transaction: DatabaseTransaction,
  userId: number,
  input: NewTransaction,
  backdatedTo?: number,
): Promise<Transaction> {
  return runWithin(transaction, CreateTransaction.from(actingAs(userId), input), { backdatedTo });
}

export function weeklyFrom(time: number) {
  return { every: 'week', start: new Date(time * 1000).toISOString().slice(0, 16), timeZone: 'UTC' } as const;
}

/** A standing order with its first run, which is not left to the runner so that it is there at once. */
export async function payWeekly(
  transaction: DatabaseTransaction,
  owner: Actor,
  payment: NewTransaction,
  count: number,
): Promise<void> {
  const schedule = { ...weeklyFrom(nowSeconds()), count };
  const creation = new CreateOrder(owner, { ...payment, schedule }, await Timetable.of(schedule));
  const { id } = await runWithin(transaction, creation);
  const order = await getOrder(transaction.queries, owner.accountId, id);
  await runWithin(transaction, await planStep(order, nowSeconds(), transactionRun));
}

export async function answerRequest(
  transaction: DatabaseTransaction,
  { id, target_id }: { id: number; target_id: number },
  action: RequestAnswer['action'],
  backdatedTo?: number,
): Promise<void> {
  const request = await getVisibleRow(transaction.queries, target_id, id);
  await runWithin(transaction, new AnswerRequest(actingAs(target_id), request, { action }), { backdatedTo });
}
