import type { ReactNode } from 'react';
import { Link, Redirect } from 'wouter';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { ActionButton } from '../../parts/action-controls.tsx';
import { Username } from '../../parts/person.tsx';
import { useSignOut } from '../account/use-sign-out.ts';
import { addressOf, forgetRecoveryLink, type RecoveryLink } from './recovery-link.ts';

/** For a recovery link that is opened in a browser where someone is signed in. */
export function SignOutToRecoverPage({ link }: { link: RecoveryLink }): ReactNode {
  const { person } = useSession();
  const signOut = useSignOut(addressOf(link));
  const isOwn = link.username.toLowerCase() === person.username.toLowerCase();
  return (
    <Page title={t('Recovery link')}>
      {/* Signing out must load the page anew, which a change of only the address's fragment would not do. */}
      <Redirect replace to="/recovery?signed-in" />
      <section className="card stack">
        <p>
          {rich('You are signed in as {username}.', { username: <Username person={person} /> })}{' '}
          {isOwn
            ? t('This link is for that account, and you need it only if you have lost your passkey.')
            : t('This link is for another account.')}{' '}
          {t('It has not been used. To use it, sign out first.')}
        </p>
        <ActionButton action={signOut} look="primary">
          {t('Sign out and go on')}
        </ActionButton>
        <Link className="button quiet" href="/" replace onClick={forgetRecoveryLink}>
          {t('Stay signed in')}
        </Link>
      </section>
    </Page>
  );
}
