import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Session } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { reloadTo } from '../../../api/end-session.ts';
import { useSession } from '../../../api/session.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { describePasskeyProblem } from '../../passkeys/problems.ts';
import { passkeysQuery, signInsQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';
import { LastUse } from './last-use.tsx';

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
  session: { id, current, device, passkeyID, dateCreated, dateLastUsed },
}: {
  session: Session;
}): ReactNode {
  const passkey = useQuery(passkeysQuery(useSession().me.id)).data?.passkeys.find(
    (candidate) => candidate.id === passkeyID,
  );
  const end = useAction({
    async send() {
      if ((await withReauthentication(() => tessera.endSession(id))).signedOut) reloadTo();
    },
    tookEffect: async () =>
      !(await tessera.isSignedIn()) || !(await tessera.listSessions()).some((open) => open.id === id),
    explain: describePasskeyProblem,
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
          </span>
          <small>
            Since {formatDateTime(dateCreated)}
            {passkeyID === null && ', with a recovery code'}
            {passkey && (
              <>
                , with <UserText>{passkey.name}</UserText>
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
