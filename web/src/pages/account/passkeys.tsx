import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Passkey } from '../../../../src/client/index.ts';
import { Button } from '../../components/button.tsx';
import { ConfirmButton } from '../../components/confirm-button.tsx';
import { Field } from '../../components/field.tsx';
import { Icon } from '../../components/icon.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Problem } from '../../components/problem.tsx';
import { UserText } from '../../components/user-text.tsx';
import { refreshEverything, tessera } from '../../lib/api.ts';
import { formatAge, formatDateTime } from '../../lib/dates.ts';
import { leave } from '../../lib/leave.ts';
import { describePasskeyProblem } from '../../lib/passkey-problems.ts';
import { addPasskey, withFreshCheck } from '../../lib/passkeys.ts';
import { useSession } from '../../lib/session.ts';
import { signalUnknown } from '../../lib/signals.ts';
import { AppKeys } from './app-keys.tsx';
import { AccountSection } from './section.tsx';

export function PasskeysPage(): ReactNode {
  const { queries } = useSession();
  const inUseID = useQuery(queries.sessions).data?.find(({ current }) => current)?.passkeyID;
  const add = useMutation({ mutationFn: () => addPasskey(), onSettled: refreshEverything });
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
      <Loaded query={useQuery(queries.passkeys)}>
        {({ passkeys }) => (
          <ul className="card list" aria-label="Passkeys">
            {passkeys.map((passkey) => (
              <PasskeyItem
                key={passkey.id}
                passkey={passkey}
                isInUse={passkey.id === inUseID}
                isOnly={passkeys.length === 1}
              />
            ))}
          </ul>
        )}
      </Loaded>
      <Problem message={describePasskeyProblem(add.error)} />
      <Button look="primary" disabled={add.isPending} onClick={() => add.mutate()}>
        <Icon name="key" /> Add a passkey
      </Button>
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
  const remove = useMutation({
    async mutationFn() {
      const { signedOut } = await withFreshCheck(() => tessera.removePasskey(id));
      await signalUnknown(credentialID);
      if (signedOut) leave('/login');
      else await refreshEverything();
    },
  });
  const warning = `It will no longer work, and every sign-in made with it ends${isInUse ? ', this one too' : ''}.`;

  return (
    <li className="stack">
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
          {dateLastUsed === null ? 'Never used' : `Last used ${formatAge(dateLastUsed)}`}
        </small>
      </div>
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
              disabled={remove.isPending}
              question="Remove this passkey?"
              consequence={warning}
              onConfirm={remove.mutate}
            >
              Remove
            </ConfirmButton>
          )}
        </div>
      )}
      <Problem message={describePasskeyProblem(remove.error)} />
    </li>
  );
}

function RenameForm({ passkey, onDone }: { passkey: Passkey; onDone(): void }): ReactNode {
  const [name, setName] = useState(passkey.name);
  const rename = useMutation({
    mutationFn: () => tessera.renamePasskey(passkey.id, name),
    onSuccess: () => refreshEverything().then(onDone),
  });
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        rename.mutate();
      }}
    >
      <Field
        label="Name"
        dir="auto"
        autoComplete="off"
        autoFocus
        required
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <Problem message={rename.error?.message} />
      <div className="actions compact">
        <Button type="submit" look="primary" disabled={rename.isPending}>
          Save
        </Button>
        <Button look="quiet" onClick={onDone}>
          Cancel
        </Button>
      </div>
    </form>
  );
}
