import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { tessera } from '../../api/client.ts';
import { reloadTo } from '../../api/end-session.ts';
import { EntryPage } from '../../layout/page.tsx';
import { tabValue } from '../../lib/tab-storage.ts';
import { ActionButton, Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { CODE_INPUT, Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { useAddPasskey } from '../passkeys/use-add-passkey.ts';

const recoveryBegun = tabValue<boolean>('recovery begun');

function endRecovery(path: string): void {
  recoveryBegun.set(false);
  reloadTo(path);
}

export function RecoveryPage(): ReactNode {
  const [username, setUsername] = useState('');
  const [code, setCode] = useState('');
  const attempt = useAction({
    send: () => tessera.recover({ username, code }),
    tookEffect: async () => (await tessera.getSite()).recovering === true,
    onDone: () => recoveryBegun.set(true),
  });
  return (
    <EntryPage title="Recover your account">
      <p className="lead">
        Enter one of your recovery codes. If you have none, the site's operator can give you one.
      </p>
      {recoveryBegun.get() && !attempt.isBusy && !attempt.notice && (
        <p className="notice" role="status">
          That recovery has ended, and its code is used up. Enter another, and make a passkey within 15
          minutes.
        </p>
      )}
      <Form action={attempt} submit="Use this code" isPlain onSubmit={attempt.run}>
        <Field
          label="Username"
          autoComplete="username"
          required
          {...USERNAME_INPUT}
          value={username}
          onChange={(event) => setUsername(event.target.value)}
        />
        <Field
          label="Recovery code"
          autoComplete="off"
          required
          {...CODE_INPUT}
          value={code}
          onChange={(event) => setCode(event.target.value)}
        />
      </Form>
      <p>
        Found your passkey?{' '}
        <Link href={`/login${location.search}`} replace>
          Sign in
        </Link>
      </p>
    </EntryPage>
  );
}

/** Shown at every address once a recovery code is accepted, because that sign-in can do nothing but add a passkey. */
export function NewPasskeyPage(): ReactNode {
  const add = useAddPasskey({ onDone: () => endRecovery('/app/account/passkeys?recovered') });
  const giveUp = useAction({
    send: () => tessera.signOut(),
    tookEffect: async () => !(await tessera.getSite()).recovering,
    onDone: () => endRecovery('/login'),
  });
  return (
    <EntryPage title="Make a new passkey">
      <p className="lead">
        Your code is accepted, and is now used up. Make a passkey within 15 minutes. That signs you in here,
        and signs out every other device.
      </p>
      <ActionButton action={add} look="primary">
        <Icon name="key" /> Create a passkey
      </ActionButton>
      <ActionButton action={giveUp} look="quiet">
        Cancel and sign in
      </ActionButton>
    </EntryPage>
  );
}
