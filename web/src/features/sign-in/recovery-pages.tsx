import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { capabilities } from '../../../../src/browser/index.ts';
import type { RecoveryInput, Site } from '../../../../src/client/index.ts';
import { reloadSession, tessera } from '../../api/client.ts';
import { reloadSignedOut, reloadTo } from '../../api/end-session.ts';
import { isOutcomeUnknown } from '../../api/errors.ts';
import { EntryPage } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { tabValue } from '../../lib/tab-storage.ts';
import { ActionButton, Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { CODE_INPUT, Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { Explanation } from '../passkeys/explanation.tsx';
import { SharedPasskeyCaution } from '../passkeys/shared-passkey-caution.tsx';
import { useAddPasskey } from '../passkeys/use-add-passkey.ts';
import { NeedsPasskeys } from './needs-passkeys.tsx';
import { forgetRecoveryLink, type RecoveryLink, useRecoveryLink } from './recovery-link.ts';
import { SharedComputerChoice, useIsSharedComputer } from './shared-computer.tsx';
import { SignedOutNotice } from './signed-out-notice.tsx';

const tabRetryKey = tabValue<string>('recovery retry key');

/** A lost reply takes the recovery's cookie with it. Only sending the code again, with the same key, brings that back. */
async function spendCode(typed: RecoveryInput): Promise<void> {
  const input = { ...typed, retryKey: tabRetryKey.get() ?? crypto.randomUUID() };
  tabRetryKey.set(input.retryKey);
  try {
    await tessera.recover(input);
  } catch (error) {
    if (!isOutcomeUnknown(error)) throw error;
    if (!(await tessera.getSite()).recovering) await tessera.recover(input);
  }
  forgetRecoveryLink();
  await reloadSession();
}

export function RecoveryPage({ site }: { site: Site }): ReactNode {
  const link = useRecoveryLink();
  return <CodePage key={link?.code} site={site} link={link} />;
}

function CodePage({ site, link }: { site: Site; link: RecoveryLink | undefined }): ReactNode {
  const [username, setUsername] = useState(link?.username ?? '');
  const [code, setCode] = useState(link?.code ?? '');
  const shared = useIsSharedComputer(site);
  const attempt = useAction({
    send: spendCode,
    tookEffect: null,
    ifReplyLost: t(
      'The code may have been used. Try it again now: in this tab, it works for 15 minutes more.',
    ),
  });
  return (
    <EntryPage title={t('Recover your account')}>
      <SignedOutNotice site={site} />
      <p className="lead">
        {link
          ? t(
              'Your link has filled this in. Its code works once, so use it on the device that is to have your new passkey.',
            )
          : t(
              "Enter one of your recovery codes. Each works once. If you have none, an organiser or the site's operator can give you one.",
            )}
      </p>
      <NeedsPasskeys purpose="add_passkey">
        <NoAuthenticatorCaution />
        <Form
          action={attempt}
          submit={t('Use this code')}
          isPlain
          onSubmit={() => attempt.run({ username, code, shared })}
        >
          <Field
            label={t('Username')}
            autoComplete={shared ? 'off' : 'username'}
            required
            {...USERNAME_INPUT}
            value={username}
            onChange={(event) => setUsername(event.target.value)}
          />
          <Field
            label={t('Recovery code')}
            autoComplete="off"
            required
            {...CODE_INPUT}
            value={code}
            onChange={(event) => setCode(event.target.value)}
          />
          <SharedComputerChoice site={site} isDisabled={attempt.isBusy} />
          {shared && <SharedPasskeyCaution site={site} />}
        </Form>
      </NeedsPasskeys>
      <p>
        {rich('Found your passkey? <link>Sign in</link>', {
          link: (text) => (
            <Link href={`/login${location.search}`} replace>
              {text}
            </Link>
          ),
        })}
      </p>
    </EntryPage>
  );
}

function NoAuthenticatorCaution(): ReactNode {
  const { data } = useQuery({ queryKey: ['capabilities'], queryFn: capabilities });
  if (data?.userVerifyingPlatformAuthenticator !== false) return null;
  return (
    <Caution>
      {t(
        'This device may not be able to hold a passkey. Before you use up a code, have a phone or a security key at hand.',
      )}
    </Caution>
  );
}

/** Shown at every address once a recovery code is accepted, because that sign-in can do nothing but add a passkey. */
export function NewPasskeyPage({ site }: { site: Site }): ReactNode {
  const isShared = useIsSharedComputer(site);
  const unusedLink = useRecoveryLink();
  // If the new cookie was lost with the reply, this address leads through the sign-in page, which says so.
  const add = useAddPasskey({ isShared, refresh: () => reloadTo('/app/account/passkeys?recovered') });
  const giveUp = useAction({
    send: () => tessera.signOut(),
    tookEffect: async () => !(await tessera.getSite()).recovering,
    refresh: () => reloadSignedOut('signed_out', '/login'),
  });
  return (
    <EntryPage title={t('Make a new passkey')}>
      <p className="lead">
        {t(
          'Your code is accepted, and is now used up. Make a passkey within 15 minutes. That signs you in here, and signs out every other device.',
        )}
      </p>
      {unusedLink && (
        <Caution>
          {t(
            'This browser was already in a recovery when you opened your link. If that is not yours, stop it and open your link again.',
          )}
        </Caution>
      )}
      {isShared && <SharedPasskeyCaution site={site} />}
      <Explanation text={site.study?.settings.explanation} />
      <ActionButton action={add} look="primary">
        <Icon name="key" /> {t('Create a passkey')}
      </ActionButton>
      <ActionButton
        action={giveUp}
        look="quiet"
        question={t('Stop this recovery?')}
        consequence={t('The code that you entered is used up. To recover later, you need another one.')}
      >
        {t('Stop and sign in')}
      </ActionButton>
    </EntryPage>
  );
}
