import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Invite } from '../../../../../src/client/index.ts';
import { formatDate } from '../../../lib/dates.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { countPeople } from '../counts.ts';
import { admin } from '../queries.ts';
import { InviteCode } from './invite-code.tsx';
import { isNoLongerOpen } from './queries.ts';
import { fullNameOf } from './wording.ts';

export function InviteRow({ invite }: { invite: Invite }): ReactNode {
  const { id, card, group, code, link, state } = invite;
  const [isShown, setIsShown] = useState(false);
  const revoking = useAction({ send: () => admin.revokeInvite(id), tookEffect: () => isNoLongerOpen(id) });
  const title = (
    <>
      {card ? (
        <span translate="no">
          <UserText>{fullNameOf(card)}</UserText>
        </span>
      ) : (
        `For ${countPeople(invite.uses)}`
      )}
      {group && (
        <>
          {' '}
          in <UserText>{group}</UserText>
        </>
      )}
    </>
  );
  return (
    <>
      <div className="row invite">
        <div className="identity">
          <strong>{title}</strong>
          <small>{describeState(invite)}</small>
          <Joined invite={invite} />
        </div>
        {state === 'open' && (
          <div className="actions compact small">
            {code && (
              <Button aria-expanded={isShown} onClick={() => setIsShown(!isShown)}>
                {isShown ? 'Hide' : 'Show'}
              </Button>
            )}
            <ConfirmButton
              look="quiet"
              disabled={revoking.isBusy}
              question="Revoke this invite?"
              consequence={
                <>{title}: it stops working at once. Whoever has joined with it keeps their account.</>
              }
              onConfirm={() => revoking.run()}
            >
              Revoke
            </ConfirmButton>
          </div>
        )}
      </div>
      <Outcome of={revoking} />
      {isShown && code && <InviteCode code={code} link={link} />}
    </>
  );
}

function describeState({ state, uses, usesLeft, dateExpires }: Invite): string {
  if (state === 'revoked') return 'Revoked';
  if (state === 'used') return uses === 1 ? 'Used' : 'Used up';
  if (state === 'expired') return `Expired on ${formatDate(dateExpires)}`;
  const left = uses === 1 ? 'Not used yet' : `${usesLeft.toLocaleString()} left`;
  return `${left}. Works until ${formatDate(dateExpires)}`;
}

function Joined({ invite: { joined, joinedCount } }: { invite: Invite }): ReactNode {
  return (
    joinedCount > 0 && (
      <small className="joined">
        <span>Joined:</span>
        {joined.map((person) => (
          <Link key={person.id} href={`/app/admin/members/${person.id}`}>
            <Username person={person} />
          </Link>
        ))}
        {joinedCount > joined.length && (
          <span>and {(joinedCount - joined.length).toLocaleString()} more</span>
        )}
      </small>
    )
  );
}
