import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Session } from '../../../../../src/client/index.ts';
import { refreshEverything, tessera } from '../../../api/client.ts';
import { reloadSignedOut } from '../../../api/end-session.ts';
import { isNotFound } from '../../../api/errors.ts';
import { useSession } from '../../../api/session.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { passkeysQuery, signInsQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';
import { LastUse } from './last-use.tsx';
import { PasskeyName } from './passkey-name.tsx';

export function SignInsPage(): ReactNode {
  return (
    <AccountSection
      title="Sign-ins"
      lead="Where your account is signed in now. If one is not yours, end it and remove its passkey."
    >
      <QueryList query={useQuery(signInsQuery(useSession().me.id))} label="Sign-ins" whenEmpty={null}>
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
  const end = useAction({
    send: () => withReauthentication(() => tessera.endSession(id)),
    tookEffect: async () =>
      current
        ? !(await tessera.getSite()).signedIn
        : !(await tessera.listSessions()).some((open) => open.id === id),
    refresh: () => (current ? reloadSignedOut('signed_out') : refreshEverything()),
    explain: (error) => (isNotFound(error) ? 'That sign-in had already ended.' : undefined),
  });
  return (
    <>
      <div className="row">
        <div className="entry-lines">
          <strong>{device ?? 'Unknown device'}</strong>
          <span className="tags">
            {current ? (
              <span data-accent>This one</span>
            ) : (
              <span>
                <LastUse at={dateLastUsed} />
              </span>
            )}
            {shared && <span>Shared computer</span>}
          </span>
          <small>
            Since {formatDateTime(dateCreated)}
            {passkeyID === null && ', with a recovery code'}
            {passkey && (
              <>
                , with <PasskeyName of={passkey} among={passkeys} />
              </>
            )}
          </small>
        </div>
        <Button look="quiet" disabled={end.isBusy} onClick={() => end.run()}>
          End
        </Button>
      </div>
      <Outcome of={end} />
    </>
  );
}
