import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Session } from '../../../../../src/client/index.ts';
import { refreshEverything, tessera } from '../../../api/client.ts';
import { reloadSignedOut } from '../../../api/end-session.ts';
import { isNotFound } from '../../../api/errors.ts';
import { useSession } from '../../../api/session.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { passkeysQuery, signInsQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';
import { deviceName } from './device-names.ts';
import { LastUse } from './last-use.tsx';
import { PasskeyName } from './passkey-name.tsx';

export function SignInsPage(): ReactNode {
  return (
    <AccountSection
      title={t('Sign-ins')}
      lead={t('Where your account is signed in now. If one is not yours, end it and remove its passkey.')}
    >
      <QueryList query={useQuery(signInsQuery(useSession().me.id))} label={t('Sign-ins')} whenEmpty={null}>
        {(session) => <SignInItem session={session} />}
      </QueryList>
    </AccountSection>
  );
}

function SignInItem({
  session: { id, current, shared, device, passkeyID, dateCreated, dateLastUsed },
}: {
  session: Session;
}): ReactNode {
  const passkeys = useQuery(passkeysQuery(useSession().me.id)).data?.passkeys ?? [];
  const passkey = passkeys.find((candidate) => candidate.id === passkeyID);
  const date = formatDateTime(dateCreated);
  const end = useAction({
    send: () => withReauthentication(() => tessera.endSession(id)),
    tookEffect: async () =>
      current
        ? !(await tessera.getSite()).signedIn
        : !(await tessera.listSessions()).some((open) => open.id === id),
    refresh: () => (current ? reloadSignedOut('signed_out') : refreshEverything()),
    explain: (error) => (isNotFound(error) ? t('That sign-in had already ended.') : undefined),
  });
  return (
    <>
      <div className="row">
        <div className="entry-lines">
          <strong>{device ? deviceName(device) : t('Unknown device')}</strong>
          <span className="tags">
            {current ? (
              <span data-accent>{t('This one')}</span>
            ) : (
              <span>
                <LastUse at={dateLastUsed} />
              </span>
            )}
            {shared && <span>{t('Shared computer')}</span>}
          </span>
          <small>
            {passkey
              ? rich('Since {date}, with {passkey}', {
                  date,
                  passkey: <PasskeyName of={passkey} among={passkeys} />,
                })
              : passkeyID === null
                ? t('Since {date}, with a recovery code', { date })
                : t('Since {date}', { date })}
          </small>
        </div>
        <Button look="quiet" disabled={end.isBusy} onClick={() => end.run()}>
          {t('End', { context: 'verb' })}
        </Button>
      </div>
      <Outcome of={end} />
    </>
  );
}
