import type { ReactNode } from 'react';
import type { KeptSplit, Transaction } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

export const sharesThatAre = ({ transactions }: KeptSplit, status: Transaction['status']): Transaction[] =>
  transactions.filter((request) => request.status === status);

/** Such as "2 of 4 paid, 1 waiting". */
export function Progress({ split }: { split: KeptSplit }): ReactNode {
  const paid = sharesThatAre(split, 'settled').length;
  const waiting = sharesThatAre(split, 'pending').length;
  const total = split.transactions.length;
  if (paid === total) return <strong>{t('All paid')}</strong>;
  return (
    <strong>
      {t('{paid, plural, other {# of {total, number} paid}}{waiting, plural, =0 {} other {, # waiting}}', {
        paid,
        total,
        waiting,
      })}
    </strong>
  );
}
