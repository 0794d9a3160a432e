import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Passkey } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { reloadTo } from '../../../api/end-session.ts';
import { useSession } from '../../../api/session.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { holdsAll } from '../../../lib/use-edits.ts';
import { ActionButton, Form, Outcome } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { Icon } from '../../../ui/display/icon.tsx';
import { List } from '../../../ui/display/list.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { describePasskeyProblem } from '../../passkeys/problems.ts';
import { signalUnknown } from '../../passkeys/signals.ts';
import { useAddPasskey } from '../../passkeys/use-add-passkey.ts';
import { passkeysQuery, signInsQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';
import { AppKeys } from './app-keys.tsx';
import { LastUse } from './last-use.tsx';
import { PasskeyCautions } from './passkey-cautions.tsx';

export function PasskeysPage(): ReactNode {
  const { me } = useSession();
  const inUseID = useQuery(signInsQuery(me.id)).data?.find(({ current }) => current)?.passkeyID;
  const add = useAddPasskey();
  return (
    <AccountSection
      title="Passkeys"
      lead="Each of these can sign in to your account. With two, losing one is no trouble."
    >
      {useSearchParams()[0].has('recovered') && (
        <p className="notice" role="status">
          <strong>You are back in.</strong> Every other sign-in has ended. Now remove everything here that you
          have lost, since a lost passkey still works.
        </p>
      )}
      <Loaded query={useQuery(passkeysQuery(me.id))}>
        {({ passkeys }) => (
          <List label="Passkeys" items={passkeys}>
            {(passkey) => (
              <PasskeyItem
                passkey={passkey}
                isInUse={passkey.id === inUseID}
                isOnly={passkeys.length === 1}
              />
            )}
          </List>
        )}
      </Loaded>
      <ActionButton action={add} look="primary">
        <Icon name="key" /> Add a passkey
      </ActionButton>
      <AppKeys />
    </AccountSection>
  );
}

interface PasskeyItemProps {
  passkey: Passkey;
  isInUse: boolean;
  isOnly: boolean;
}

function PasskeyItem({ passkey, isInUse, isOnly }: PasskeyItemProps): ReactNode {
  const { id, name, provider, synced, credentialID, dateCreated, dateLastUsed } = passkey;
  const [isRenaming, setIsRenaming] = useState(false);
  const remove = useAction({
    async send() {
      const { signedOut } = await withReauthentication(() => tessera.removePasskey(id));
      await signalUnknown(credentialID);
      if (signedOut) reloadTo('/login');
    },
    tookEffect: async () =>
      !(await tessera.isSignedIn()) ||
      !(await tessera.listPasskeys()).passkeys.some((kept) => kept.id === id),
    explain: describePasskeyProblem,
  });
  const warning = `It will no longer work, and every sign-in made with it ends${isInUse ? ', this one too' : ''}.`;

  return (
    <>
      <div className="entry-lines">
        <strong>
          <UserText>{name}</UserText>
        </strong>
        <span className="tags">
          <span>{synced ? 'Synced' : 'Device-bound'}</span>
          {isInUse && <span data-accent>Used for this sign-in</span>}
        </span>
        <small>
          {provider && provider !== name && `${provider} · `}Added {formatDateTime(dateCreated)} ·{' '}
          <LastUse at={dateLastUsed} />
        </small>
      </div>
      <PasskeyCautions passkey={passkey} />
      {isRenaming ? (
        <RenameForm passkey={passkey} onDone={() => setIsRenaming(false)} />
      ) : (
        <div className="actions compact">
          <Button look="quiet" onClick={() => setIsRenaming(true)}>
            Rename
          </Button>
          {!isOnly && (
            <ConfirmButton
              look="danger"
              disabled={remove.isBusy}
              question="Remove this passkey?"
              consequence={warning}
              onConfirm={remove.run}
            >
              Remove
            </ConfirmButton>
          )}
        </div>
      )}
      <Outcome of={remove} />
    </>
  );
}

function RenameForm({ passkey, onDone }: { passkey: Passkey; onDone(): void }): ReactNode {
  const [name, setName] = useState(passkey.name);
  const rename = useAction({
    send: () => tessera.renamePasskey(passkey.id, name),
    tookEffect: async () =>
      (await tessera.listPasskeys()).passkeys.some((saved) => holdsAll(saved, { id: passkey.id, name })),
    onDone,
  });
  return (
    <Form action={rename} submit="Save" isPlain onSubmit={rename.run} onCancel={onDone}>
      <Field
        label="Name"
        dir="auto"
        autoComplete="off"
        autoFocus
        required
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
    </Form>
  );
}
