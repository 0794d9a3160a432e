import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import type { Site } from '../../../../src/client/index.ts';
import { reloadSession } from '../../api/client.ts';
import { causeOf, hasCode } from '../../api/errors.ts';
import { EntryPage } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { useAction } from '../../parts/use-action.ts';
import { carryLanguageIntoAccount } from '../language/following.ts';
import { isRegistered, type Registration, signUp } from '../passkeys/ceremonies.ts';
import { SharedPasskeyCaution } from '../passkeys/shared-passkey-caution.tsx';
import { useHasPendingPayLink } from '../pay-links/links.ts';
import { Greeting, useWelcome } from './greeting.tsx';
import { NeedsPasskeys } from './needs-passkeys.tsx';
import { SignUpForm } from './passkey-forms.tsx';
import { useSetupPass } from './setup-code.ts';
import { SharedComputerChoice, useIsSharedComputer } from './shared-computer.tsx';
import { InviteField, UsernameField } from './sign-up-fields.tsx';
import { codeIn, forgetInvite, useInvite } from './use-invite.ts';

export function SignUpPage({ site }: { site: Site }): ReactNode {
  const [typedUsername, setUsername] = useState<string>();
  const shared = useIsSharedComputer(site);
  const [inviteText, setInviteText] = useInvite();
  const setupPass = useSetupPass(site);
  // A study admits each participant once, without an invite.
  const study = site.study?.hasAccount ? undefined : site.study;
  const invite = study ? '' : setupPass || codeIn(inviteText);
  const welcome = useWelcome(setupPass ? '' : invite);
  const username = typedUsername ?? welcome?.card?.username ?? '';
  const signInLink = { href: `/login${location.search}`, replace: useHasPendingPayLink() };
  const [, navigate] = useLocation();
  const attempt = useAction({
    send: (registration: Registration) =>
      signUp({ username, invite: invite || undefined, shared }, registration),
    tookEffect: isRegistered,
    refresh(answer) {
      forgetInvite();
      carryLanguageIntoAccount();
      // The cookie may have been lost with the reply. If it was not, the sign-in page leads straight on.
      if (!answer) navigate(signInLink.href, { replace: true });
      return reloadSession();
    },
    success: (answer) =>
      answer
        ? undefined
        : t('The answer was lost on its way, but your account was created. Your new passkey signs you in.'),
    explain(error) {
      if (setupPass && hasCode(error, 'invalid_invite'))
        return t('The set-up code is wrong. Go back and correct it.');
      return hasCode(error, 'username_taken')
        ? `${causeOf(error)} ${t('If it is yours, sign in instead.')}`
        : undefined;
    },
  });

  if (site.signUp === 'closed') {
    return (
      <EntryPage title={t('Sign-up is closed')}>
        <p className="lead">{t('This site takes no new accounts.')}</p>
        <Link className="button primary" {...signInLink}>
          {t('Sign in')}
        </Link>
      </EntryPage>
    );
  }
  return (
    <EntryPage title={t('Create your account')}>
      <Greeting welcome={welcome} />
      <NeedsPasskeys purpose="sign_up">
        <SignUpForm
          action={attempt}
          explanation={study?.settings.explanation}
          onSubmit={() => attempt.run({})}
        >
          {!setupPass && !study && (
            <InviteField
              value={inviteText}
              state={welcome?.state}
              isNeeded={site.signUp === 'invite'}
              isRefused={hasCode(attempt.error, 'invalid_invite')}
              onChange={setInviteText}
            />
          )}
          <UsernameField value={username} invite={invite} isShared={shared} onChange={setUsername} />
          <SharedComputerChoice site={site} isDisabled={attempt.isBusy} />
          {shared && <SharedPasskeyCaution site={site} />}
        </SignUpForm>
      </NeedsPasskeys>
      <p>
        {rich('Already have an account? <link>Sign in</link>', {
          link: (text) => <Link {...signInLink}>{text}</Link>,
        })}
      </p>
      {study && (
        <small>
          <Link href="/app/study">{t('What the study records, and how to withdraw')}</Link>
        </small>
      )}
    </EntryPage>
  );
}
