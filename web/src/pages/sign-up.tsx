import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { Field, USERNAME_INPUT } from '../components/field.tsx';
import { Icon } from '../components/icon.tsx';
import { EntryPage } from '../components/page.tsx';
import { Problem } from '../components/problem.tsx';
import { describePasskeyProblem, signUp } from '../lib/passkeys.ts';

export function SignUpPage(): ReactNode {
  const [username, setUsername] = useState('');
  const attempt = useMutation({ mutationFn: signUp });
  return (
    <EntryPage title="Create your account">
      <p className="lead">
        Your device will make a passkey: a key for this site alone, which you unlock with your fingerprint,
        face or PIN.
      </p>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          attempt.mutate({ username });
        }}
      >
        <Field
          label="Username"
          hint="2 to 50 letters, digits, dots, dashes or underscores."
          name="username"
          autoComplete="username"
          required
          {...USERNAME_INPUT}
          value={username}
          onChange={(event) => setUsername(event.target.value)}
        />
        <Problem message={attempt.error && describePasskeyProblem(attempt.error)} />
        <button type="submit" className="button primary" disabled={attempt.isPending}>
          <Icon name="key" /> Create a passkey
        </button>
      </form>
      <p>
        Already have an account? <Link href={`/login${location.search}`}>Sign in</Link>
      </p>
    </EntryPage>
  );
}
