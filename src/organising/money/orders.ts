// Turns what an organiser or the command line asks for into an order for the mint.

import type { Actor } from '../../actors/actor.ts';
import { ApiError, invalidField } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import { creditLimitOf, findAccounts } from '../../ledger/accounts.ts';
import { toCredits } from '../../ledger/amounts.ts';
import {
  findTransactionId,
  type IdempotencyKey,
  readIdempotencyKey,
} from '../../payments/commands/idempotency-keys.ts';
import { checkNote, readAmount, readAmountFromZero } from '../../payments/commands/input.ts';
import type { Transaction } from '../../payments/schemas.ts';
import type { PaymentServices } from '../../payments/services.ts';
import { findPeople } from '../../people/persons.ts';
import { getRowForOrganiser } from '../oversight/disclosed.ts';
import type { OrganisingServices } from '../services.ts';
import { KINDS } from './kinds.ts';
import { MintOperation, type MintOrder, type MintResult } from './mint-operation.ts';
import { findOperationByKey, selectRecipients } from './operations.ts';
import { findRecipients, noRecipients } from './recipients.ts';
import { Reversal } from './reversal.ts';
import {
  type NewGrantOrCharge,
  type NewReset,
  PEOPLE_NAMED,
  type Review,
  type ReviewInput,
} from './schemas.ts';
import { cancelFloodOf } from './term-ends.ts';

type Services = Pick<PaymentServices, 'database' | 'commands'>;

function readKey(
  actor: Actor,
  text: string | undefined,
  content: (string | number)[],
): IdempotencyKey | undefined {
  return text === undefined ? undefined : readIdempotencyKey(actor.accountId, text, content);
}

export async function grantOrCharge(
  { database, commands }: Services,
  actor: Actor,
  kind: 'grant' | 'charge',
  input: NewGrantOrCharge,
  keyText?: string,
): Promise<MintResult> {
  const { note, expectedCount, group = '', userIDs = [] } = input;
  const amount = readAmount('amount', input.amount);
  checkNote(note);
  const key = readKey(actor, keyText, [kind, amount, note, group, ...userIDs]);
  const recipients = await findRecipients(database.queries, input);
  return commands.submit(new MintOperation(actor, { kind, amount, note, recipients, expectedCount, key }));
}

/** Ignoring these would reset everyone, where the caller meant only some. */
export function checkSentReset(body: Record<string, unknown>): void {
  const narrowing = ['userIDs', 'userID', 'groups'].find(
    (field) => body[field] !== undefined && body[field] !== null,
  );
  const field = narrowing ?? (body.all === false && !body.group ? 'all' : undefined);
  if (field) throw invalidField(field, 'be left out, since a reset is for one group or for everyone');
}

/** Nobody carries a balance into the new term, so a reset includes those who are suspended. */
const findReset = (queries: Queries, group: string | undefined) =>
  findRecipients(queries, { group, all: group === undefined }, true);

export async function reset(
  { database, commands }: Services,
  actor: Actor,
  { balance, note, group, expectedCount }: NewReset,
  keyText?: string,
): Promise<MintResult> {
  const { queries } = database;
  const amount = readAmountFromZero('balance', balance);
  checkNote(note);
  const key = readKey(actor, keyText, ['reset', amount, note, group ?? '']);
  const recipients = await findReset(queries, group);
  const { userIds } = recipients;
  const isRetry = key && (await findOperationByKey(queries, key));
  if (!isRetry && (expectedCount ?? userIds.length) === userIds.length)
    await cancelFloodOf(database, actor, userIds);
  return commands.submit(
    new MintOperation(actor, { kind: 'reset', amount, note, recipients, expectedCount, key }),
  );
}

/** For the people whom it was for then, whatever their groups are now. */
export async function undo(
  { database: { queries }, commands }: Services,
  actor: Actor,
  kind: 'grant' | 'charge',
  id: number,
  keyText?: string,
): Promise<MintResult> {
  const key = readKey(actor, keyText, ['undo', id]);
  const operation = await queries
    .selectFrom('mint_operations')
    .selectAll()
    .where('id', '=', id)
    .executeTakeFirst();
  if (operation?.kind !== kind) throw new ApiError(404, 'operation_not_found', `There is no such ${kind}.`);
  const { amount, note, scope, group_name: groupName } = operation;
  const userIds = (await selectRecipients(queries, operation).execute()).map(({ account_id }) => account_id);
  const order: MintOrder = {
    kind: `${kind}_undone`,
    amount,
    note,
    recipients: { scope, groupName, userIds },
    undoOf: id,
    key,
  };
  return commands.submit(new MintOperation(actor, order));
}

/** What an operation would do now. It changes nothing. */
export async function review(
  { database: { queries }, siteSettings }: OrganisingServices,
  { kind, amount: given, ...wanted }: ReviewInput,
): Promise<Review> {
  if (kind === 'reset') checkSentReset(wanted);
  const amount = (kind === 'reset' ? readAmountFromZero : readAmount)('amount', given);
  const { userIds, refusal } = await (kind === 'reset'
    ? findReset(queries, wanted.group)
    : findRecipients(queries, wanted));
  if (refusal) throw refusal;
  if (userIds.length === 0) throw noRecipients();
  const { creditLimitHundredths } = await siteSettings.read();
  const changes = [...(await findAccounts(queries, userIds)).values()].map((account) => ({
    spendable: account.balance + creditLimitOf(account, creditLimitHundredths),
    gain: KINDS[kind].gainOf(amount, account.balance, account.is_shared === 1),
  }));
  return {
    count: userIds.length,
    total: toCredits(changes.reduce((sum, { gain }) => sum + gain, 0)),
    overdrawnCount: changes.filter(({ spendable, gain }) => spendable + gain < 0).length,
    people: await findPeople(queries, userIds.slice(0, PEOPLE_NAMED)),
  };
}

export async function reverse(
  { database: { queries }, commands }: Services,
  actor: Actor,
  id: number,
  note: string,
  keyText?: string,
): Promise<Transaction> {
  checkNote(note);
  const key = readKey(actor, keyText, ['reverse', id, note]);
  // A retry gets its first result, even if the payment has been made private since.
  const firstId = key && (await findTransactionId(queries, key));
  const reversals = queries
    .selectFrom('transactions')
    .select(['actor_id', 'target_id'])
    .where('refund_of', '=', id);
  const first = firstId && (await reversals.where('id', '=', firstId).executeTakeFirst());
  const { actor_id, target_id } = first || (await getRowForOrganiser(queries, actor, id));
  return commands.submit(new Reversal(actor, { id, actor_id, target_id }, note, key));
}
