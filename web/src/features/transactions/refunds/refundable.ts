import type { Transaction } from '../../../../../src/client/index.ts';
import { useMay } from '../../../api/permissions.ts';
import { useSession } from '../../../api/session.ts';
import { partiesOf } from '../parties.ts';

/** What has not been paid back yet. */
export const hundredthsLeftOf = ({ amount = 0, refundedAmount = 0 }: Transaction): number =>
  Math.round((amount - refundedAmount) * 100);

/** Whether to offer a refund. Reactions are closed by a block, which also stops every payment between the two. */
export function useMayRefund(transaction: Transaction): boolean {
  const { me } = useSession();
  const { status, refunded, refundOf, reactionsClosed } = transaction;
  const { payer, payee } = partiesOf(transaction);
  const isRefundable = status === 'settled' && !refunded && refundOf === undefined;
  return useMay('pay') && payee.id === me.id && isRefundable && !payer.deleted && !reactionsClosed;
}
