import type { ReactNode } from 'react';
import { useSignOut } from '../features/account/use-sign-out.ts';
import { ActionButton } from '../parts/action-controls.tsx';

export function SharedSignInBar(): ReactNode {
  const signOut = useSignOut();
  return (
    <aside className="shared-bar" aria-label="Shared computer">
      <small>Shared computer</small>
      <ActionButton action={signOut} look="quiet">
        Sign out
      </ActionButton>
      {signOut.notice && <p>If you cannot sign out, close all of the browser's windows before you leave.</p>}
    </aside>
  );
}
