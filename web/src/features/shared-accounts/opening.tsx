import { type ReactNode, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import type { NewSharedAccount, SharedAccount } from '../../../../src/client/index.ts';
import { sharedAccounts } from '../../api/client.ts';
import { t } from '../../lib/language/messages.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';

export function Opening({ existing }: { existing: SharedAccount[] }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  if (isOpen) return <OpeningForm existing={existing} onCancel={() => setIsOpen(false)} />;
  return <Button onClick={() => setIsOpen(true)}>{t('Open a shared account')}</Button>;
}

function OpeningForm({ existing, onCancel }: { existing: SharedAccount[]; onCancel(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [name, setName] = useState('');
  const [username, setUsername] = useState('');
  const [olderIds] = useState(existing.map(({ id }) => id));
  const foundId = useRef<number>(undefined);
  const opening = useAction({
    send: (wanted: NewSharedAccount) => sharedAccounts.openAccount(wanted),
    async tookEffect(wanted) {
      const { accounts } = await sharedAccounts.listAccounts();
      foundId.current = accounts.find(
        ({ id, username }) =>
          !olderIds.includes(id) && username.toLowerCase() === wanted.username.toLowerCase(),
      )?.id;
      return foundId.current !== undefined;
    },
    onDone: (account) => navigate(`/app/shared/${account?.id ?? foundId.current}`),
  });
  return (
    <Form
      action={opening}
      submit={t('Open it')}
      onSubmit={() => opening.run({ name, username: username.trim().replace(/^@/, '') })}
      onCancel={onCancel}
    >
      <Field
        label={t('Name')}
        dir="auto"
        autoComplete="off"
        autoFocus
        required
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <Field
        label={t('Its username')}
        hint={t('People find and pay it by this. It cannot be changed.')}
        autoComplete="off"
        required
        {...USERNAME_INPUT}
        value={username}
        onChange={(event) => setUsername(event.target.value)}
      />
      <small>{t('It starts empty, with you as its owner.')}</small>
    </Form>
  );
}
