import type { ReactNode } from 'react';
import type { Transaction } from '../../../../../src/client/index.ts';
import { Name } from '../../../parts/person.tsx';
import { endingOf } from '../../transactions/ending.ts';
import { partiesOf, reverserOf } from '../../transactions/parties.ts';

/** Unlike a feed's headline it links to no profile, since a block can hide one from an organiser. */
export function PlainHeadline({ transaction }: { transaction: Transaction }): ReactNode {
  const { payer, payee } = partiesOf(transaction);
  const [subject, verb, object] =
    transaction.status === 'settled' ? [payer, 'paid', payee] : [payee, 'asked', payer];
  return (
    <>
      <strong>
        <Name person={subject} />
      </strong>{' '}
      {verb}{' '}
      <strong>
        <Name person={object} />
      </strong>
    </>
  );
}

/** Nothing for an ordinary payment. */
export function stateOf(transaction: Transaction): string | undefined {
  if (transaction.refunded) return 'Paid back';
  if (transaction.refundOf !== undefined) return reverserOf(transaction) ? 'A reversal' : 'A refund';
  return transaction.status === 'pending' ? 'Pending' : endingOf(transaction);
}
