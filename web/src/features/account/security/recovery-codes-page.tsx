import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { RecoveryStatus } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { isOutcomeUnknown } from '../../../api/errors.ts';
import { useSession } from '../../../api/session.ts';
import { formatDate } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { tabValue } from '../../../lib/tab-storage.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { Message } from '../../../ui/display/message.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { recoveryStatusQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';

/** From asking for codes until they are shown, the tab keeps the status from before. */
const statusBefore = (userID: number) => tabValue<RecoveryStatus>(`${userID} awaits recovery codes`);

const isNewSet = (now: RecoveryStatus, before: RecoveryStatus | undefined): boolean =>
  before !== undefined && now.dateCreated !== null && now.dateCreated !== before.dateCreated;

export function RecoveryCodesPage(): ReactNode {
  const status = useQuery(recoveryStatusQuery(useSession().me.id));
  const [codes, setCodes] = useState<string[]>();
  return (
    <AccountSection
      title={t('Recovery codes')}
      lead={t('If you lose your passkeys, a code lets you add a new one. Each works once.')}
    >
      {codes ? (
        <NewCodes codes={codes} />
      ) : (
        <Loaded query={status}>{(saved) => <CodeStatus status={saved} onMade={setCodes} />}</Loaded>
      )}
    </AccountSection>
  );
}

function CodeStatus({
  status,
  onMade,
}: {
  status: RecoveryStatus;
  onMade(codes: string[]): void;
}): ReactNode {
  const { remaining, dateCreated } = status;
  const lastSeen = statusBefore(useSession().me.id);
  const beforeThisTry = useRef<RecoveryStatus>(undefined);
  const create = useAction({
    async send() {
      beforeThisTry.current = undefined;
      // What the page shows may be older than codes that were made on another device.
      const before = await tessera.getRecoveryStatus();
      if (remaining === 0 && before.remaining > 0)
        throw new Error(
          t('You have made codes elsewhere meanwhile. They still work, and no new ones were made.'),
        );
      beforeThisTry.current = before;
      const wereSeen = !isNewSet(before, lastSeen.get());
      if (wereSeen) lastSeen.set(before);
      try {
        onMade(await withReauthentication(() => tessera.createRecoveryCodes()));
      } catch (error) {
        if (wereSeen && !isOutcomeUnknown(error)) lastSeen.set(undefined);
        throw error;
      }
    },
    tookEffect: async () => isNewSet(await tessera.getRecoveryStatus(), beforeThisTry.current),
    // Codes that were made and not shown are no success. The message below tells of them.
    success: () => '',
  });
  const areUnseen = isNewSet(status, lastSeen.get());
  return (
    <section className="card stack">
      {!areUnseen && (
        <p>
          {dateCreated === null
            ? t('You have no recovery codes.')
            : t('You have {count, plural, one {# unused code} other {# unused codes}}, made on {date}.', {
                count: remaining,
                date: formatDate(dateCreated),
              })}
        </p>
      )}
      <Message>
        {areUnseen &&
          !create.isBusy &&
          t(
            'New codes were made, but did not reach this page. Any older ones no longer work. Make new codes again.',
          )}
      </Message>
      {remaining === 0 ? (
        <ActionButton action={create} look="primary">
          {t('Make recovery codes')}
        </ActionButton>
      ) : (
        <ActionButton
          action={create}
          look="primary"
          question={t('Make new recovery codes?')}
          consequence={t('The ones that you have now will stop working.')}
        >
          {t('Make new codes')}
        </ActionButton>
      )}
    </section>
  );
}

function NewCodes({ codes }: { codes: string[] }): ReactNode {
  const { id, username } = useSession().me;
  useEffect(() => statusBefore(id).set(undefined), [id]);
  const text = [
    t('Recovery codes for {username}. Use one at {address}', {
      username: `@${username}`,
      address: `${location.origin}/recovery`,
    }),
    '',
    ...codes,
    '',
  ].join('\n');
  return (
    <section className="card stack">
      <Message tone="doubt">
        {rich(
          '<strong>Save these now: they are shown only once.</strong> Keep them away from this device. Whoever has one can take over your account.',
        )}
      </Message>
      <ul className="codes" translate="no" aria-label={t('Recovery codes')}>
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="actions">
        <a
          className="button primary"
          download={`recovery-codes-${username}.txt`}
          href={`data:text/plain;charset=utf-8,${encodeURIComponent(text)}`}
        >
          {t('Download')}
        </a>
        <CopyButton text={text} />
      </div>
    </section>
  );
}
