import type { ReactNode } from 'react';
import type { SignedOutReason } from '../../../src/client/index.ts';
import { explainSignOut } from '../features/sign-in/signed-out-notice.tsx';
import { EntryPage } from '../layout/page.tsx';

/** Stands in for the sign-in page until the server can be reached. */
export function ClearedPage({ reason }: { reason: SignedOutReason }): ReactNode {
  return (
    <EntryPage title="Signed out">
      <p className="lead">{explainSignOut(reason)}</p>
      <small>The sign-in page opens as soon as there is a connection.</small>
    </EntryPage>
  );
}
