import type { ReactNode } from 'react';
import type { SignedOutReason } from '../../../src/client/index.ts';
import { explainSignOut } from '../features/sign-in/signed-out-notice.tsx';
import { EntryPage } from '../layout/page.tsx';
import { t } from '../lib/language/messages.ts';

/** Stands in for the sign-in page until the server can be reached. */
export function ClearedPage({ reason }: { reason: SignedOutReason }): ReactNode {
  return (
    <EntryPage title={t('Signed out')}>
      <p className="lead">{explainSignOut(reason)}</p>
      <small>{t('The sign-in page opens as soon as there is a connection.')}</small>
    </EntryPage>
  );
}
