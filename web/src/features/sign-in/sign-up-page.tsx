import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { useLocationProperty } from 'wouter/use-browser-location';
import type { Site } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { EntryPage } from '../../layout/page.tsx';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { CODE_INPUT, Field } from '../../ui/controls/field.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { signUp } from '../passkeys/ceremonies.ts';
import { describePasskeyProblem } from '../passkeys/problems.ts';
import { useHasPendingPayLink } from '../pay-links/links.ts';
import { NeedsPasskeys } from './needs-passkeys.tsx';
import { UsernameField } from './username-field.tsx';

/** Extracts the invite code, since people often paste the whole invite link. */
const codeIn = (text: string): string => text.replace(/^.*#(invite=)?/, '');

export function SignUpPage({ site }: { site: Site }): ReactNode {
  const [username, setUsername] = useState('');
  const linked = useLocationProperty(() => codeIn(location.hash));
  const [typedInvite, setInvite] = useState<string>();
  const invite = typedInvite ?? linked;
  const attempt = useAction({
    send: signUp,
    tookEffect: () => tessera.isSignedIn(),
    explain: describePasskeyProblem,
  });
  const hasPendingPayLink = useHasPendingPayLink();
  if (site.signUp === 'closed') {
    return (
      <EntryPage title="Sign-up is closed">
        <p className="lead">This site takes no new accounts.</p>
        <Link className="button primary" href={`/login${location.search}`}>
          Sign in
        </Link>
      </EntryPage>
    );
  }
  return (
    <EntryPage title="Create your account">
      <p className="lead">
        Your device will make a passkey: a key for this site alone, which you unlock with your fingerprint,
        face or PIN.
      </p>
      <NeedsPasskeys>
        <Form
          action={attempt}
          submit={
            <>
              <Icon name="key" /> Create a passkey
            </>
          }
          isPlain
          onSubmit={() => attempt.run({ username, invite: codeIn(invite) || undefined })}
        >
          <UsernameField username={username} invite={codeIn(invite)} onChange={setUsername} />
          {site.signUp === 'invite' && (
            <Field
              label="Invite code"
              hint="From whoever runs this site."
              autoComplete="off"
              required
              {...CODE_INPUT}
              value={invite}
              onChange={(event) => setInvite(event.target.value)}
            />
          )}
        </Form>
      </NeedsPasskeys>
      <p>
        Already have an account?{' '}
        <Link href={`/login${location.search}`} replace={hasPendingPayLink}>
          Sign in
        </Link>
      </p>
    </EntryPage>
  );
}
