// The rules of a payment between two people, whether it is made outright or by approving a request.
import { ApiError } from '../../api/errors.ts';
import { creditLimitOf } from '../../ledger/accounts.ts';
import { formatCredits, toCredits } from '../../ledger/amounts.ts';
import type { Posting } from '../../ledger/books.ts';
import type { Audience } from '../../people/schemas.ts';
import { fingerprintOf } from '../../receipts/fingerprint.ts';
import { type KeptReceipt, keptSignatureOf } from '../signing/receipts.ts';
import type { Signable } from '../signing/signable.ts';
import { type Content, payerAndPayeeOf } from '../transactions/rows.ts';
import { narrowest } from '../transactions/visibility.ts';
import type { Batch } from './batch.ts';
import { DailyLimits } from './parts/daily-limits.ts';
import { MemberLimits } from './parts/member-limits.ts';
import { Signatures } from './parts/signatures.ts';
import { TokenLimits } from './parts/token-limits.ts';

export interface SettledPayment {
  posting: Posting;
  /** These two are absent and `null` unless a passkey signed it. */
  receipt: KeptReceipt | undefined;
  keyFingerprint: string | null;
}

export function preparePayment(
  batch: Batch,
  { actor, content, proofs, runReceipt, isScripted }: Signable,
): void {
  batch.expectRow('ledger_transfers');
  if (actor.token) batch.use(TokenLimits).willNeed(actor.token);
  if (actor.memberId !== undefined) batch.use(MemberLimits).willNeed(actor.accountId, actor.memberId);
  if (!proofs.signature && !runReceipt && !isScripted)
    batch.use(DailyLimits).willNeed(payerAndPayeeOf(content)[0], content.amount);
}

/** Moves the money. Its proofs must have passed `Signatures.check`. */
export function settlePayment(batch: Batch, command: Signable, content = command.content): SettledPayment {
  const [from, to] = payerAndPayeeOf(content);
  const { amount } = content;
  const { memberId, token } = command.actor;
  // First, since a signature would not help with these.
  if (token) batch.use(TokenLimits).check(token, amount);
  if (memberId !== undefined) batch.use(MemberLimits).check(from, memberId, amount);
  const signed = batch.use(Signatures).consume(command);
  const receipt = signed ? { ...keptSignatureOf(signed), run_number: null } : command.runReceipt;
  if (!receipt && !command.isScripted) batch.use(DailyLimits).spend(from, amount);
  const payer = batch.books.get(from);
  const credit = creditLimitOf(payer, batch.policy.creditLimitHundredths);
  const posting = batch.books.post({ kind: 'payment', from, to, amount, floor: -credit }, batch.now);
  if (posting === 'supply_exhausted')
    throw new ApiError(
      409,
      'supply_exhausted',
      'That would take their balance beyond what any account can hold.',
      'amount',
    ).withParams({ reason: 'balance' });
  if (posting === 'insufficient_funds') {
    const withCredit = credit > 0 ? `, with your credit of ${formatCredits(credit)},` : '';
    const message = `Your balance of ${formatCredits(payer.balance)}${withCredit} does not cover ${formatCredits(amount)}.`;
    throw new ApiError(400, 'insufficient_funds', message, 'amount').withParams({
      balance: toCredits(payer.balance),
      credit: toCredits(credit),
      amount: toCredits(amount),
    });
  }
  if (memberId !== undefined) batch.use(MemberLimits).record(memberId, posting);
  if (token) batch.use(TokenLimits).record(token, [posting]);
  const keyFingerprint = receipt ? fingerprintOf(receipt.public_key.toString('base64url')) : null;
  return { posting, receipt, keyFingerprint };
}

/** The audience that was asked for, narrowed to what both parties' settings allow. */
export function allowedAudience({ books }: Batch, { audience, actor_id, target_id }: Content): Audience {
  return narrowest(audience, books.get(actor_id).max_audience, books.get(target_id).max_audience);
}
