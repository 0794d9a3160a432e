import type { ReactNode } from 'react';
import type { KeptSplit, Transaction } from '../../../../src/client/index.ts';

export const sharesThatAre = ({ transactions }: KeptSplit, status: Transaction['status']): Transaction[] =>
  transactions.filter((request) => request.status === status);

/** Such as "2 of 4 paid, 1 waiting". */
export function Progress({ split }: { split: KeptSplit }): ReactNode {
  const paid = sharesThatAre(split, 'settled').length;
  const waiting = sharesThatAre(split, 'pending').length;
  const { length } = split.transactions;
  if (paid === length) return <strong>All paid</strong>;
  return <strong>{`${paid} of ${length} paid${waiting > 0 ? `, ${waiting} waiting` : ''}`}</strong>;
}
