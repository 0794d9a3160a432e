import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Site } from '../../../../src/client/index.ts';
import { reloadSession, tessera } from '../../api/client.ts';
import { EntryPage } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { useAction } from '../../parts/use-action.ts';
import { finishSignIn, signIn } from '../passkeys/ceremonies.ts';
import { measureSignIn } from '../passkeys/measuring.ts';
import { signalAccount } from '../passkeys/signals.ts';
import { useHasPendingPayLink } from '../pay-links/links.ts';
import { NeedsPasskeys } from './needs-passkeys.tsx';
import { SignInField, SignInForm } from './passkey-forms.tsx';
import { SharedComputerChoice, useIsSharedComputer } from './shared-computer.tsx';
import { SignedOutNotice } from './signed-out-notice.tsx';
import { usePasskeyAutofill } from './use-passkey-autofill.ts';

export function SignInPage({ site }: { site: Site }): ReactNode {
  const [username, setUsername] = useState('');
  const shared = useIsSharedComputer(site);
  const { autofill = true, explanation } = site.study?.settings ?? {};
  const attempt = useAction({
    send: (ceremony: () => Promise<void>) =>
      ceremony().catch((error) => {
        measureSignIn();
        throw error;
      }),
    tookEffect: async () => (await tessera.getSite()).signedIn,
    refresh: reloadSession,
    onDone() {
      measureSignIn();
      void signalAccount();
    },
  });
  // Autofill is off during and after an attempt. After a failure, a click in the field turns it on again.
  const fieldHandlers = usePasskeyAutofill(
    autofill && !attempt.isBusy && !attempt.notice,
    shared,
    (response) => attempt.run(() => finishSignIn(response)),
  );
  const hasPendingPayLink = useHasPendingPayLink();

  return (
    <EntryPage title={hasPendingPayLink ? t('Sign in to pay') : t('Welcome back')}>
      <SignedOutNotice site={site} />
      {hasPendingPayLink && <p className="lead">{t('You see the payment next. Signing in pays nothing.')}</p>}
      <NeedsPasskeys purpose="sign_in">
        <SignInForm
          action={attempt}
          explanation={explanation}
          onSubmit={() => attempt.run(() => signIn({ username, shared }))}
        >
          {/* It comes first, because a tap in the field can sign in at once. */}
          <SharedComputerChoice site={site} isDisabled={attempt.isBusy} />
          <SignInField
            hasAutofill={autofill}
            {...fieldHandlers}
            value={username}
            onChange={(event) => setUsername(event.target.value)}
            onClick={attempt.clear}
          />
        </SignInForm>
      </NeedsPasskeys>
      <p>
        <Link href={`/recovery${location.search}`} replace={hasPendingPayLink}>
          {t('Lost your passkey?')}
        </Link>
      </p>
      {site.signUp !== 'closed' && (
        <p>
          {rich('New here? <link>Create an account</link>', {
            link: (text) => (
              <Link href={`/signup${location.search}`} replace={hasPendingPayLink}>
                {text}
              </Link>
            ),
          })}
        </p>
      )}
    </EntryPage>
  );
}
