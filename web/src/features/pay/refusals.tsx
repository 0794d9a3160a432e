import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { TesseraError } from '../../../../src/client/index.ts';
import { causeOf, showsOwnSentences } from '../../api/errors.ts';
import { t } from '../../lib/language/messages.ts';
import { Amount } from '../../parts/amount.tsx';
import { describePasskeyProblem } from '../passkeys/problems.ts';
import { isStartRefused, START_HAS_PASSED } from '../standing-orders/schedule-draft.ts';

export const EARLIER_WENT_THROUGH = t('This was not sent, because the earlier one went through after all.');

// The server looks the idempotency key up before it gives these.
const CODES_AFTER_KEY = [
  'idempotency_conflict',
  'signature_required',
  'signature_mismatch',
  'spender_limit',
  'app_attest_required',
  'user_blocked',
  'too_many_pending',
  'oversight_changed',
  'too_many_standing_orders',
  'shop_off',
  'price_changed',
  'out_of_stock',
  'already_refunded',
];

/** Whether an order has certainly not gone through. A refusal such as a rate limit says nothing of an earlier try. */
export function provesUnsent(error: unknown, { isRetry }: { isRetry: boolean }): boolean {
  if (!(error instanceof TesseraError) || error.isOutcomeUnknown) return false;
  return !isRetry || [400, 404].includes(error.status) || CODES_AFTER_KEY.includes(error.code);
}

/** The server's English has amounts as plain numbers, such as 12.50. Other wordings have them in the site's currency. */
function withAmounts(message: string): ReactNode {
  if (!showsOwnSentences()) return message;
  const [before, amount, after = ''] = /^(.*?)(-?\d+\.\d\d)(.*)$/s.exec(message)?.slice(1) ?? [message];
  return (
    <>
      {before}
      {amount && (
        <>
          <Amount of={Number(amount)} />
          {withAmounts(after)}
        </>
      )}
    </>
  );
}

export function describeRefusal(error: Error): ReactNode {
  if (isStartRefused(error)) return START_HAS_PASSED;
  if (!(error instanceof TesseraError)) return describePasskeyProblem(error);
  switch (error.code) {
    case 'insufficient_funds':
      return withAmounts(causeOf(error));
    case 'signature_required':
      return withAmounts(`${causeOf(error)} ${t('With a signature, you can pay more.')}`);
    case 'spender_limit':
      return withAmounts(`${causeOf(error)} ${t('An owner of the account can raise your limit.')}`);
    case 'signature_mismatch':
      return `${t('Nothing was paid.')} ${causeOf(error)}`;
    case 'oversight_changed':
      return t(
        'Nothing was sent, because organisers can now see new payments and requests, with their amounts. If you agree to that, send it again.',
      );
    case 'idempotency_conflict':
      return EARLIER_WENT_THROUGH;
    // This may be a deletion or their block, and a block is not to be revealed.
    case 'user_not_found':
      return t('This person can no longer be found, so nothing was sent.');
    case 'not_pending':
      return t(
        '{status, select, settled {This request was already paid.} denied {This request was already denied.} cancelled {This request was already cancelled.} other {This request is no longer waiting.}}',
        { status: error.params.status },
      );
    case 'too_many_pending':
      return (
        <>
          {causeOf(error)} <Link href="/app/requests?direction=outgoing">{t('See your requests')}</Link>
        </>
      );
    default:
      return describePasskeyProblem(error);
  }
}
