import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Site } from '../../../src/client/index.ts';
import { Button } from '../components/button.tsx';
import { Field, USERNAME_INPUT } from '../components/field.tsx';
import { Icon } from '../components/icon.tsx';
import { NeedsPasskeys } from '../components/needs-passkeys.tsx';
import { EntryPage } from '../components/page.tsx';
import { Problem } from '../components/problem.tsx';
import { describePasskeyProblem } from '../lib/passkey-problems.ts';
import { finishSignIn, signIn } from '../lib/passkeys.ts';
import { useIsOnTheWayToPay } from '../lib/pay-links.ts';
import { usePasskeyAutofill } from '../lib/use-passkey-autofill.ts';

export function SignInPage({ site }: { site: Site }): ReactNode {
  const [username, setUsername] = useState('');
  const attempt = useMutation({ mutationFn: (ceremony: () => Promise<void>) => ceremony() });
  // After a failure, autofill comes back when the person returns to the field.
  usePasskeyAutofill(attempt.isIdle, (response) => attempt.mutate(() => finishSignIn(response)));
  const isOnTheWayToPay = useIsOnTheWayToPay();

  return (
    <EntryPage title="Welcome back">
      {isOnTheWayToPay && <p className="lead">Sign in to go on to the payment. Signing in pays nothing.</p>}
      <NeedsPasskeys>
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            attempt.mutate(() => signIn(username));
          }}
        >
          <Field
            label="Username"
            hint="Optional. Only some security keys need it."
            name="username"
            autoComplete="username webauthn"
            {...USERNAME_INPUT}
            value={username}
            onChange={(event) => setUsername(event.target.value)}
            onClick={() => attempt.isError && attempt.reset()}
          />
          <Problem message={describePasskeyProblem(attempt.error)} />
          <Button type="submit" look="primary" disabled={attempt.isPending}>
            <Icon name="key" /> Sign in with a passkey
          </Button>
        </form>
      </NeedsPasskeys>
      <p>
        <Link href={`/recovery${location.search}`} replace={isOnTheWayToPay}>
          Lost your passkey?
        </Link>
      </p>
      {site.signUp !== 'closed' && (
        <p>
          New here?{' '}
          <Link href={`/signup${location.search}`} replace={isOnTheWayToPay}>
            Create an account
          </Link>
        </p>
      )}
    </EntryPage>
  );
}
