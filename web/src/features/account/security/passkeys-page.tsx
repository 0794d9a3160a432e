import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Passkey, Session } from '../../../../../src/client/index.ts';
import { refreshEverything, tessera } from '../../../api/client.ts';
import { reloadSignedOut, signInAddress } from '../../../api/end-session.ts';
import { isNotFound } from '../../../api/errors.ts';
import { useSession } from '../../../api/session.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { formatList, t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { holdsAll, useEdits } from '../../../lib/use-edits.ts';
import { ActionButton, Form, Outcome } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { Icon } from '../../../ui/display/icon.tsx';
import { List } from '../../../ui/display/list.tsx';
import { hasAnyPasskey, withReauthentication } from '../../passkeys/ceremonies.ts';
import { Explanation } from '../../passkeys/explanation.tsx';
import { SharedPasskeyCaution } from '../../passkeys/shared-passkey-caution.tsx';
import { signalUnknown } from '../../passkeys/signals.ts';
import { useAddPasskey } from '../../passkeys/use-add-passkey.ts';
import { passkeysQuery, signInsQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';
import { AppKeys } from './app-keys.tsx';
import { deviceName, passkeyName } from './device-names.ts';
import { LastUse } from './last-use.tsx';
import { PasskeyCautions } from './passkey-cautions.tsx';
import { PasskeyName } from './passkey-name.tsx';

export function PasskeysPage(): ReactNode {
  const { me, site, isShared } = useSession();
  const signIns = useQuery(signInsQuery(me.id)).data ?? [];
  const add = useAddPasskey({ isShared, success: () => t('The passkey is added.') });
  return (
    <AccountSection
      title={t('Passkeys')}
      lead={t('Each of these can sign in to your account. With two, losing one is no trouble.')}
    >
      {useSearchParams()[0].has('recovered') && (
        <p className="notice">
          {rich(
            '<strong>You are back in.</strong> Every other sign-in has ended. Now remove everything here that you have lost, since a lost passkey still works.',
          )}
        </p>
      )}
      <Loaded query={useQuery(passkeysQuery(me.id))}>
        {({ passkeys }) => (
          <List label={t('Passkeys')} items={passkeys}>
            {(passkey) => (
              <PasskeyItem
                passkey={passkey}
                all={passkeys}
                signIns={signIns.filter(({ passkeyID }) => passkeyID === passkey.id)}
              />
            )}
          </List>
        )}
      </Loaded>
      {isShared && <SharedPasskeyCaution site={site} />}
      <Explanation text={site.study?.settings.explanation} />
      <ActionButton action={add} look="primary">
        <Icon name="key" /> {t('Add a passkey')}
      </ActionButton>
      <AppKeys />
    </AccountSection>
  );
}

interface PasskeyItemProps {
  passkey: Passkey;
  all: Passkey[];
  /** Those that were made with it. */
  signIns: Session[];
}

function PasskeyItem({ passkey, all, signIns }: PasskeyItemProps): ReactNode {
  const { id, name, provider, synced, credentialID, dateCreated, dateLastUsed } = passkey;
  const { me } = useSession();
  const [isRenaming, setIsRenaming] = useState(false);
  const isInUse = signIns.some(({ current }) => current);
  const shownName = <PasskeyName of={passkey} among={all} />;
  const remove = useAction({
    send: () => withReauthentication(() => tessera.removePasskey(id)),
    tookEffect: async () => !(await hasAnyPasskey(me.username, [credentialID])),
    refresh(answer) {
      const forgetting = signalUnknown(credentialID);
      const isSignedOut = answer?.signedOut ?? isInUse;
      return isSignedOut
        ? reloadSignedOut('passkey_removed', signInAddress(), forgetting)
        : refreshEverything();
    },
    explain: (error) => (isNotFound(error) ? t('That passkey had already been removed.') : undefined),
  });

  return (
    <>
      <div className="entry-lines">
        <strong>{shownName}</strong>
        <span className="tags">
          <span>{synced ? t('Synced') : t('Device-bound')}</span>
          {isInUse && <span data-accent>{t('Used for this sign-in')}</span>}
        </span>
        <small>
          {provider && provider !== name && `${passkeyName(provider)} · `}
          {t('Added {date}', { date: formatDateTime(dateCreated) })} · <LastUse at={dateLastUsed} />
        </small>
      </div>
      <PasskeyCautions passkey={passkey} />
      {isRenaming ? (
        <RenameForm passkey={passkey} onDone={() => setIsRenaming(false)} />
      ) : (
        <div className="actions compact">
          <Button look="quiet" onClick={() => setIsRenaming(true)}>
            {t('Rename')}
          </Button>
          {all.length > 1 && (
            <ConfirmButton
              look="danger"
              disabled={remove.isBusy}
              question={rich('Remove {passkey}?', { passkey: shownName })}
              consequence={
                <>
                  {t('It was added on {date}. It will no longer work, and every sign-in made with it ends.', {
                    date: formatDateTime(dateCreated),
                  })}{' '}
                  {describeSignOuts(signIns)}
                </>
              }
              onConfirm={remove.run}
            >
              {t('Remove')}
            </ConfirmButton>
          )}
        </div>
      )}
      <Outcome of={remove} />
    </>
  );
}

function describeSignOuts(signIns: Session[]): string | undefined {
  const others = signIns.filter(({ current }) => !current);
  const isInUse = others.length < signIns.length;
  if (others.length === 0) return isInUse ? t('That signs out this device.') : undefined;
  const devices = formatList(
    new Set(others.map(({ device }) => (device ? deviceName(device) : t('Unknown device')))),
  );
  return isInUse
    ? t('That signs out this device, as well as {devices}.', { devices })
    : t('That signs out {devices}.', { devices });
}

function RenameForm({ passkey, onDone }: { passkey: Passkey; onDone(): void }): ReactNode {
  const { values, changes, set } = useEdits(passkey);
  const rename = useAction({
    send: (name: string) => tessera.renamePasskey(passkey.id, name),
    tookEffect: async (name) =>
      (await tessera.listPasskeys()).passkeys.some((saved) => holdsAll(saved, { id: passkey.id, name })),
    onDone,
  });
  return (
    <Form
      action={rename}
      submit={t('Save')}
      isPlain
      onSubmit={() => (changes.name === undefined ? onDone() : rename.run(changes.name))}
      onCancel={onDone}
    >
      <Field
        label={t('Name')}
        dir="auto"
        autoComplete="off"
        autoFocus
        required
        value={values.name}
        onChange={(event) => set('name', event.target.value)}
      />
    </Form>
  );
}
