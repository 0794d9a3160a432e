import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { AppKey } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { isNotFound } from '../../../api/errors.ts';
import { useSession } from '../../../api/session.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { List } from '../../../ui/display/list.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { appKeysQuery } from '../queries.ts';
import { deviceName } from './device-names.ts';
import { LastUse } from './last-use.tsx';

/** The account's App Attest keys. Only an iOS app can enrol one, so for most people this renders nothing. */
export function AppKeys(): ReactNode {
  const keys = useQuery(appKeysQuery(useSession().me.id)).data ?? [];
  if (keys.length === 0) return null;
  return (
    <>
      <h2>{t('iOS apps that sign your payments')}</h2>
      <List label={t('iOS apps')} items={keys.map((key) => ({ ...key, id: key.keyId }))}>
        {(key) => <AppKeyItem appKey={key} />}
      </List>
    </>
  );
}

function AppKeyItem({ appKey }: { appKey: AppKey }): ReactNode {
  const { keyId, appId, device, dateCreated, dateLastUsed } = appKey;
  const name = device ? deviceName(device) : appId;
  const drop = useAction({
    send: () => withReauthentication(() => tessera.dropAppKeys(keyId)),
    tookEffect: async () => !(await tessera.listAppKeys()).some((key) => key.keyId === keyId),
    explain: (error) => (isNotFound(error) ? t('That key had already been dropped.') : undefined),
  });
  return (
    <>
      <div className="row">
        <div className="entry-lines">
          <strong>{name}</strong>
          <small>
            {t('Added {date}', { date: formatDateTime(dateCreated) })} · <LastUse at={dateLastUsed} />
          </small>
        </div>
        <ConfirmButton
          look="danger"
          disabled={drop.isBusy}
          question={t('Drop the key of {device}?', { device: name })}
          consequence={t('It was added on {date}. That app must enrol again before it can sign a payment.', {
            date: formatDateTime(dateCreated),
          })}
          onConfirm={drop.run}
        >
          {t('Drop')}
        </ConfirmButton>
      </div>
      <Outcome of={drop} />
    </>
  );
}
