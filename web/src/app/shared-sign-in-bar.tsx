import type { ReactNode } from 'react';
import { useSignOut } from '../features/account/use-sign-out.ts';
import { t } from '../lib/language/messages.ts';
import { ActionButton } from '../parts/action-controls.tsx';

export function SharedSignInBar(): ReactNode {
  const signOut = useSignOut();
  return (
    <aside className="shared-bar" aria-label={t('Shared computer')}>
      <small>{t('Shared computer')}</small>
      <ActionButton action={signOut} look="quiet">
        {t('Sign out')}
      </ActionButton>
      {signOut.notice && (
        <p>{t("If you cannot sign out, close all of the browser's windows before you leave.")}</p>
      )}
    </aside>
  );
}
