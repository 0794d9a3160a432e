import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Invite } from '../../../../../src/client/index.ts';
import { formatDate } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { admin } from '../queries.ts';
import { InviteCode } from './invite-code.tsx';
import { isNoLongerOpen } from './queries.ts';
import { fullNameOf } from './wording.ts';

export function InviteRow({ invite }: { invite: Invite }): ReactNode {
  const { id, code, link, state } = invite;
  const [isShown, setIsShown] = useState(false);
  const revoking = useAction({ send: () => admin.revokeInvite(id), tookEffect: () => isNoLongerOpen(id) });

  return (
    <>
      <div className="row invite">
        <div className="identity">
          <strong>
            <Title invite={invite} />
          </strong>
          <small>{describeState(invite)}</small>
          <Joined invite={invite} />
        </div>
        {state === 'open' && (
          <div className="actions compact small">
            {code && (
              <Button aria-expanded={isShown} onClick={() => setIsShown(!isShown)}>
                {isShown ? t('Hide') : t('Show')}
              </Button>
            )}
            <ConfirmButton
              look="quiet"
              disabled={revoking.isBusy}
              question={t('Revoke this invite?')}
              consequence={
                <>
                  <Title invite={invite} />:{' '}
                  {t('It stops working at once. Whoever has joined with it keeps their account.')}
                </>
              }
              onConfirm={() => revoking.run()}
            >
              {t('Revoke')}
            </ConfirmButton>
          </div>
        )}
      </div>
      <Outcome of={revoking} />
      {isShown && code && <InviteCode code={code} link={link} />}
    </>
  );
}

function Title({ invite: { card, group: groupName, uses: count } }: { invite: Invite }): ReactNode {
  const group = groupName && <UserText>{groupName}</UserText>;
  if (!card)
    return group
      ? rich('For {count, plural, one {# person} other {# people}} in {group}', { count, group })
      : rich('For {count, plural, one {# person} other {# people}}', { count });
  const person = (
    <span translate="no">
      <UserText>{fullNameOf(card)}</UserText>
    </span>
  );
  return group ? rich('{person} in {group}', { person, group }) : person;
}

function describeState({ state, uses, usesLeft, dateExpires }: Invite): string {
  if (state === 'revoked') return t('Revoked');
  if (state === 'used') return uses === 1 ? t('Used') : t('Used up');
  const date = formatDate(dateExpires);
  if (state === 'expired') return t('Expired on {date}', { date });
  return uses === 1
    ? t('Not used yet. Works until {date}', { date })
    : t('{count, plural, one {# left} other {# left}}. Works until {date}', { count: usesLeft, date });
}

function Joined({ invite: { joined, joinedCount } }: { invite: Invite }): ReactNode {
  return (
    joinedCount > 0 && (
      <small className="joined">
        <span>{t('Joined:')}</span>
        {joined.map((person) => (
          <Link key={person.id} href={`/app/admin/members/${person.id}`}>
            <Username person={person} />
          </Link>
        ))}
        {joinedCount > joined.length && (
          <span>
            {t('and {count, plural, one {# more} other {# more}}', { count: joinedCount - joined.length })}
          </span>
        )}
      </small>
    )
  );
}
