import type { ReactNode } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

export function noteOf({ note, hidden }: Pick<Transaction, 'note' | 'hidden'>): ReactNode {
  return hidden ? <i className="erased">{t('Note hidden by staff')}</i> : note;
}
