import type { Transaction } from '../../../../src/client/index.ts';

const CANCELLATIONS: Record<string, string> = {
  block: 'Cancelled by your block',
  deletion: 'Cancelled when the account was deleted',
  reset: 'Cancelled when balances were reset',
};

/** How a request ended without being paid. A plain "Cancelled" names nobody, since the other's block looks the same. */
export function endingOf({ status, cancelReason = '' }: Transaction): string | undefined {
  if (status === 'denied') return 'Denied';
  return status === 'cancelled' ? (CANCELLATIONS[cancelReason] ?? 'Cancelled') : undefined;
}
