import type { ReactNode } from 'react';
import type { SignedOutReason, Site } from '../../../../src/client/index.ts';
import { dismissSignedOutReason, useSignedOutReason } from '../../api/signed-out.ts';
import { t } from '../../lib/language/messages.ts';
import { Button } from '../../ui/controls/button.tsx';
import { Message } from '../../ui/display/message.tsx';

const UNKNOWN = t('You were signed out, most likely because your sign-in expired.');

const TEXTS: Record<string, string> = {
  expired: t('You were signed out because your sign-in expired.'),
  idle: t('You were signed out because this is a shared computer, and it was idle for 15 minutes.'),
  signed_out: t('You signed out in another tab.'),
  ended_elsewhere: t(
    'You were signed out from another device. If that was not you, sign in and read your security log.',
  ),
  passkey_removed: t(
    'You were signed out because the passkey that you signed in with was removed. Use another, or a recovery code.',
  ),
  too_many_sign_ins: t(
    'You were signed out because your account had too many sign-ins, and this was the oldest.',
  ),
  account_recovered: t(
    'You were signed out because your account was recovered with a recovery code. If that was not you, sign in and remove the new passkey.',
  ),
  account_suspended: t(
    "You were signed out because the site's staff suspended your account. Ask them about it.",
  ),
  account_deleted: t('Your account has been deleted.'),
  recovery_completed: t(
    'Your new passkey is saved, but the answer was lost on its way. Sign in with that passkey.',
  ),
  recovery_cancelled: t(
    'That recovery has ended, because a new recovery code was made for the account. Enter another code, and make a passkey within 15 minutes.',
  ),
  recovery_expired: t(
    'That recovery has ended, and its code is used up. Enter another code, and make a passkey within 15 minutes.',
  ),
};

export const explainSignOut = (reason: SignedOutReason): string => TEXTS[reason] ?? UNKNOWN;

/** Says why someone who was signed in no longer is. For anyone else it shows nothing. */
export function SignedOutNotice({ site }: { site: Site }): ReactNode {
  const reason = useSignedOutReason(site);
  return (
    <Message tone="doubt">
      {reason && (
        <>
          {explainSignOut(reason)}{' '}
          <Button look="text" onClick={dismissSignedOutReason}>
            {t('Dismiss')}
          </Button>
        </>
      )}
    </Message>
  );
}
