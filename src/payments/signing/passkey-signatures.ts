import { askToSign, SignatureMismatch, type SignedText } from '../../accounts/passkeys/signed-texts.ts';
import { notSignedIn } from '../../accounts/refusals.ts';
import type { SignIn } from '../../accounts/sessions/callers.ts';
import type { Actor } from '../../actors/actor.ts';
import { storedSizeOf } from '../../actors/write-budget.ts';
import { invalidField, missingField } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { Blocks } from '../../people/blocks.ts';
import { findPeople, unknownPerson } from '../../people/persons.ts';
import { isSameSchedule } from '../../receipts/schedule.ts';
import { formatStatement, type PaymentStatement, parseStatement } from '../../receipts/statement.ts';
import type { PublicKeyCredentialRequestOptionsJSON } from '../../webauthn/index.ts';
import { peopleOf } from '../commands/creating.ts';
import { AnswerRequest } from '../commands/kinds/answer-request.ts';
import { CreateTransaction } from '../commands/kinds/create-transaction.ts';
import type { SigningInput } from '../schemas.ts';
import type { PaymentServices } from '../services.ts';
import { getVisibleRow } from '../transactions/reading.ts';
import { notPending, payerAndPayeeOf } from '../transactions/rows.ts';
import { narrowest } from '../transactions/visibility.ts';
import { movesMoney, type Signable } from './signable.ts';

type Terms = Omit<PaymentStatement, 'version' | 'payer' | 'payee' | 'schedule' | 'expires' | 'nonce'>;

async function termsOf({ accounts, readCurrencyName }: PaymentServices, command: Signable): Promise<Terms> {
  const { amount, note, audience } = command.content;
  return {
    rpId: accounts.settings.rpId,
    requestID: command.request?.id ?? null,
    amount: toCredits(amount),
    currency: await readCurrencyName(),
    note,
    audience: narrowest(audience, command.request?.narrowTo),
  };
}

type SigningOptions = PublicKeyCredentialRequestOptionsJSON & { statement: string };

export async function beginSigning(
  services: PaymentServices,
  actor: Actor,
  signIn: SignIn,
  input: SigningInput,
): Promise<SigningOptions> {
  return askToSignCommand(services, signIn, await commandToSign(services.database.queries, actor, input));
}

/** Gives the statement to sign. It checks nothing that could change before the payment comes, such as the balance. */
export async function askToSignCommand(
  services: PaymentServices,
  signIn: SignIn,
  command: Signable,
): Promise<SigningOptions> {
  const { accounts, writeBudget } = services;
  const { queries } = services.database;
  const { actor, schedule } = command;
  const [payerId, payeeId] = payerAndPayeeOf(command.content);
  const [payer, payee] = await findPeople(queries, [payerId, payeeId]);
  if (payer?.id !== payerId) throw notSignedIn();
  if (!payee) throw unknownPerson(payeeId, 'targetID');
  const refusal = (await Blocks.among(queries, peopleOf(actor, payeeId))).refusalFor(
    actor,
    payeeId,
    'targetID',
  );
  if (refusal) throw refusal;
  const terms = await termsOf(services, command);
  const { options, text } = await writeBudget.spend(actor, storedSizeOf(command.content.note), () =>
    askToSign(accounts, signIn, (freshness) =>
      formatStatement({ version: schedule ? 2 : 1, payer, payee, ...terms, schedule, ...freshness }),
    ),
  );
  return { ...options, statement: text };
}

async function commandToSign(queries: Queries, actor: Actor, input: SigningInput): Promise<Signable> {
  const { transactionID, targetID, amount, note, audience, action } = input;
  if (transactionID !== undefined) {
    const other = (['targetID', 'amount', 'note'] as const).find((field) => input[field] !== undefined);
    if (other) throw invalidField(other, 'be left out beside a transactionID');
    if ((action ?? 'approve') !== 'approve')
      throw invalidField('action', 'be approve beside a transactionID');
    const request = await getVisibleRow(queries, actor.accountId, transactionID);
    const command = new AnswerRequest(actor, request, { action: 'approve', audience });
    if (request.status !== 'pending') throw notPending(request.status);
    return command;
  }
  if (action === 'approve') throw missingField('transactionID');
  if (action === 'request') throw invalidField('action', 'be pay: whoever pays a request signs its approval');
  if (targetID === undefined) throw missingField('targetID');
  if (amount === undefined) throw missingField('amount');
  if (note === undefined) throw missingField('note');
  return CreateTransaction.from(actor, { targetID, amount, note, audience });
}

/** Checks that the signed statement is for this command. It compares the parties by id, since a username never changes. */
export async function matchSignature(
  services: PaymentServices,
  command: Signable,
  signed: SignedText,
): Promise<SignedText | SignatureMismatch> {
  const statement = parseStatement(signed.text);
  if (statement) command.adoptSigned?.(statement);
  const field = statement
    ? findUnsignedField(await termsOf(services, command), command, statement)
    : 'purpose';
  if (field === undefined) return signed;
  return new SignatureMismatch({ code: 'signature_mismatch', message: `It is for another ${field}.` });
}

function findUnsignedField(terms: Terms, command: Signable, statement: PaymentStatement): string | undefined {
  if (!movesMoney(command)) return 'action';
  const [payerId, payeeId] = payerAndPayeeOf(command.content);
  if (statement.payer.id !== payerId) return 'payer';
  if (statement.payee.id !== payeeId) return 'payee';
  if (!isSameSchedule(statement.schedule, command.schedule)) return 'schedule';
  // Either party may narrow a request while its approval is being signed.
  if (command.action === 'approve' && narrowest(terms.audience, statement.audience) === terms.audience)
    terms.audience = statement.audience;
  return (Object.keys(terms) as (keyof Terms)[]).find((field) => terms[field] !== statement[field]);
}
