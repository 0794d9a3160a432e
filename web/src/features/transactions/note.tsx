import type { ReactNode } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { serverNote } from './server-notes.ts';

type Noted = Pick<Transaction, 'note' | 'hidden' | 'refundOf'> & { type?: string };

/** A note that the server wrote is put in the page's language. The same words on a plain payment are someone's own. */
export function noteOf({ note, hidden, refundOf, type }: Noted): ReactNode {
  if (hidden) return <i className="erased">{t('Note hidden by staff')}</i>;
  return serverNote(refundOf === undefined ? type : 'refund', note);
}
