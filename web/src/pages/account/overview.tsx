import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ProfileChanges } from '../../../../src/client/index.ts';
import { Field } from '../../components/field.tsx';
import { Icon } from '../../components/icon.tsx';
import { Page } from '../../components/page.tsx';
import { PersonLink } from '../../components/people.tsx';
import { Problem } from '../../components/problem.tsx';
import { refreshEverything, tessera } from '../../lib/api.ts';
import { finishReads, leave } from '../../lib/leave.ts';
import { useSession } from '../../lib/session.ts';
import { signalAccount } from '../../lib/signals.ts';
import { ACCOUNT_SECTIONS } from './sections.ts';

const FIELDS = [
  { name: 'firstName', label: 'First name', autoComplete: 'given-name', dir: 'auto' },
  { name: 'lastName', label: 'Last name', autoComplete: 'family-name', dir: 'auto' },
  {
    name: 'email',
    label: 'Email',
    autoComplete: 'email',
    inputMode: 'email',
    hint: 'Other people cannot see it.',
  },
  {
    name: 'phoneNumber',
    label: 'Phone number',
    autoComplete: 'tel',
    type: 'tel',
    hint: 'Other people cannot see it.',
  },
] as const;

function inWordsOfTheForm(message: string): string {
  return FIELDS.reduce((text, { name, label }) => text.replace(name, label.toLowerCase()), message);
}

export function AccountPage(): ReactNode {
  const { me } = useSession();
  const save = useMutation({
    mutationFn: (changes: ProfileChanges) => tessera.updateMe(changes),
    onSuccess() {
      void signalAccount();
      return refreshEverything();
    },
  });
  const signOut = useMutation({
    mutationFn: () => finishReads().then(() => tessera.signOut()),
    onSuccess: () => leave(),
  });

  return (
    <Page title="Account">
      <PersonLink person={me} />
      <nav aria-label="Security and privacy">
        <ul className="card list menu">
          {ACCOUNT_SECTIONS.map(({ path, label }) => (
            <li key={path}>
              <Link href={path}>
                {label}
                <Icon name="onward" />
              </Link>
            </li>
          ))}
        </ul>
      </nav>
      <h2>Profile</h2>
      <form
        className="card stack"
        onChange={() => save.reset()}
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate(Object.fromEntries(new FormData(event.currentTarget)));
        }}
      >
        {FIELDS.map((field) => (
          <Field key={field.name} {...field} defaultValue={me[field.name] ?? ''} />
        ))}
        <Problem message={save.error && inWordsOfTheForm(save.error.message)} />
        <button type="submit" className="button primary" disabled={save.isPending}>
          Save
        </button>
        <small role="status">{save.isSuccess && 'Saved.'}</small>
      </form>
      <Problem message={signOut.error?.message} />
      <button
        type="button"
        className="button quiet"
        disabled={signOut.isPending}
        onClick={() => signOut.mutate()}
      >
        Sign out
      </button>
    </Page>
  );
}
