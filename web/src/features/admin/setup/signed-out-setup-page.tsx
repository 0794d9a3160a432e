import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import type { Site } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { signInAddress } from '../../../api/end-session.ts';
import { EntryPage } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Caution } from '../../../ui/display/caution.tsx';
import { SETUP_PATH, setupCodeIn, useSetupCode } from '../../sign-in/setup-code.ts';
import { SetupCodeField } from './setup-code-field.tsx';

export default function SignedOutSetupPage({ site }: { site: Site }): ReactNode {
  if (site.hasOrganiser)
    return (
      <EntryPage title={t('This site is set up')}>
        <p className="lead">{t('It already has an organiser. If that is you, sign in.')}</p>
        <SignInButton />
      </EntryPage>
    );
  return (
    <EntryPage title={t('Set up this site')}>
      <p className="lead">{t('The set-up code makes you its organiser. First you need an account here.')}</p>
      {site.signUp === 'closed' ? (
        <>
          <Caution>
            {rich(
              'This site takes no new accounts. If you have none, start the server with <variable>SIGNUP=invite</variable>. The set-up code then lets you in.',
              { variable: (text) => <code translate="no">{text}</code> },
            )}
          </Caution>
          <SignInButton />
        </>
      ) : (
        <>
          <CodeForm site={site} />
          <p>
            {rich('Already have an account? <link>Sign in</link>', {
              link: (text) => <Link href={signInAddress()}>{text}</Link>,
            })}
          </p>
        </>
      )}
    </EntryPage>
  );
}

function SignInButton(): ReactNode {
  return (
    <Link className="button primary" href={signInAddress()}>
      {t('Sign in')}
    </Link>
  );
}

function CodeForm({ site }: { site: Site }): ReactNode {
  const [, navigate] = useLocation();
  const invite = setupCodeIn(useSetupCode());
  const check = useAction({
    // Where it stands in for an invite, a wrong code would stop the sign-up. Elsewhere it is judged after that.
    async send() {
      const verdict =
        site.signUp === 'invite' ? await tessera.checkSignUp({ username: '', invite }) : undefined;
      if (verdict?.refusal?.field === 'invite') throw new Error(t('This is not the set-up code.'));
    },
    tookEffect: null,
    onDone: () => navigate(`/signup?${new URLSearchParams({ next: SETUP_PATH })}`),
  });
  return (
    <Form action={check} submit={t('Create an account')} isPlain onSubmit={check.run}>
      <SetupCodeField />
    </Form>
  );
}
