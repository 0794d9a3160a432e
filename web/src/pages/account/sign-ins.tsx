import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Session } from '../../../../src/client/index.ts';
import { Button } from '../../components/button.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Problem } from '../../components/problem.tsx';
import { UserText } from '../../components/user-text.tsx';
import { refreshEverything, tessera } from '../../lib/api.ts';
import { formatAge, formatDateTime } from '../../lib/dates.ts';
import { leave } from '../../lib/leave.ts';
import { describePasskeyProblem } from '../../lib/passkey-problems.ts';
import { withFreshCheck } from '../../lib/passkeys.ts';
import { useSession } from '../../lib/session.ts';
import { AccountSection } from './section.tsx';

export function SignInsPage(): ReactNode {
  return (
    <AccountSection
      title="Sign-ins"
      lead="Where your account is signed in now. If one is not yours, end it and remove its passkey."
    >
      <Loaded query={useQuery(useSession().queries.sessions)}>
        {(sessions) => (
          <ul className="card list" aria-label="Sign-ins">
            {sessions.map((session) => (
              <SignInItem key={session.id} session={session} />
            ))}
          </ul>
        )}
      </Loaded>
    </AccountSection>
  );
}

function SignInItem({
  session: { id, current, device, passkeyID, dateCreated, dateLastUsed },
}: {
  session: Session;
}): ReactNode {
  const passkey = useQuery(useSession().queries.passkeys).data?.passkeys.find(
    (candidate) => candidate.id === passkeyID,
  );
  const end = useMutation({
    mutationFn: () => withFreshCheck(() => tessera.endSession(id)),
    onSettled: (ended) => (ended?.signedOut ? leave() : refreshEverything()),
  });
  return (
    <li className="stack">
      <div className="row">
        <div className="entry-lines">
          <strong>{device ?? 'Unknown device'}</strong>
          <span className="tags">
            {current ? <span data-accent>This one</span> : <span>Last used {formatAge(dateLastUsed)}</span>}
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
        <Button look="quiet" disabled={end.isPending} onClick={() => end.mutate()}>
          End
        </Button>
      </div>
      <Problem message={describePasskeyProblem(end.error)} />
    </li>
  );
}
