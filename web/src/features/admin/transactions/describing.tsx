import type { ReactNode } from 'react';
import type { Transaction } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Name } from '../../../parts/person.tsx';
import { endingOf } from '../../transactions/ending.ts';
import { partiesOf, reverserOf } from '../../transactions/parties.ts';

/** Unlike a feed's headline it links to no profile, since a block can hide one from an organiser. */
export function PlainHeadline({ transaction }: { transaction: Transaction }): ReactNode {
  const parties = partiesOf(transaction);
  const payer = <Name person={parties.payer} />;
  const payee = <Name person={parties.payee} />;
  return transaction.status === 'settled'
    ? rich('<strong>{payer}</strong> paid <strong>{payee}</strong>', { payer, payee })
    : rich('<strong>{payee}</strong> asked <strong>{payer}</strong>', { payer, payee });
}

/** Nothing for an ordinary payment. */
export function stateOf(transaction: Transaction): string | undefined {
  if (transaction.refunded) return t('Paid back');
  if (transaction.refundOf !== undefined) return reverserOf(transaction) ? t('A reversal') : t('A refund');
  return transaction.status === 'pending' ? t('Pending') : endingOf(transaction);
}
