import type { ReactNode } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';

export function noteOf({ note, hidden }: Pick<Transaction, 'note' | 'hidden'>): ReactNode {
  return hidden ? <i className="erased">Note hidden by staff</i> : note;
}
