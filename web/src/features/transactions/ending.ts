import type { Transaction } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

const CANCELLATIONS: Record<string, string> = {
  block: t('Cancelled by your block'),
  deletion: t('Cancelled when the account was deleted'),
  reset: t('Cancelled when balances were reset'),
};

/** How a request ended without being paid. A plain "Cancelled" names nobody, since the other's block looks the same. */
export function endingOf({ status, cancelReason = '' }: Transaction): string | undefined {
  if (status === 'denied') return t('Denied');
  return status === 'cancelled' ? (CANCELLATIONS[cancelReason] ?? t('Cancelled')) : undefined;
}
