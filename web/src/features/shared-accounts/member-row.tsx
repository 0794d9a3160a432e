import { type ReactNode, useState } from 'react';
import type { AccountMember, SharedAccount } from '../../../../src/client/index.ts';
import { sharedAccounts } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { PersonLink, Username } from '../../parts/person.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { withReauthentication } from '../passkeys/ceremonies.ts';
import { MemberForm } from './member-form.tsx';
import { readAccountAndMembers } from './queries.ts';
import { personOf, ROLE_TEXTS } from './roles.ts';

interface MemberRowProps {
  account: SharedAccount;
  member: AccountMember;
  /** Only then can an owner give up their own role. */
  hasOtherOwner: boolean;
}

export function MemberRow({ account, member, hasOtherOwner }: MemberRowProps): ReactNode {
  const isOwn = member.id === useSession().person.id;
  const [isEditing, setIsEditing] = useState(false);
  const removal = useAction({
    send: () => withReauthentication(() => sharedAccounts.removeMember(account.id, member.id)),
    tookEffect: async () =>
      (await readAccountAndMembers(account.id))?.members.every(({ id }) => id !== member.id) ?? false,
    success: () => t('They were removed.'),
  });
  const mayChange = account.role === 'owner' && (!isOwn || hasOtherOwner);
  return (
    <>
      <PersonLink person={personOf(member)} />
      <Place member={member} />
      {mayChange && isEditing && (
        <MemberForm
          accountId={account.id}
          userId={member.id}
          saved={member}
          onClose={() => setIsEditing(false)}
        />
      )}
      <Outcome of={removal} />
      {mayChange && !isEditing && (
        <div className="actions">
          <Button look="quiet" onClick={() => setIsEditing(true)}>
            {t('Change', { context: 'verb' })}
          </Button>
          {!isOwn && (
            <ConfirmButton
              look="quiet"
              question={rich('Remove {person}?', { person: <Username person={personOf(member)} /> })}
              consequence={t(
                'It holds at once, and the standing orders that they set up for this account stop. They are told.',
              )}
              disabled={removal.isBusy}
              onConfirm={() => removal.run()}
            >
              {t('Remove', { context: 'take a person out of a group or list' })}
            </ConfirmButton>
          )}
        </div>
      )}
    </>
  );
}

function Place({ member: { role, dailyLimit } }: { member: AccountMember }): ReactNode {
  if (role !== 'spender') return <small>{ROLE_TEXTS[role].label}</small>;
  return (
    <small>
      {dailyLimit === null
        ? t('Spender, with no daily limit')
        : rich('Spender, up to {limit} a day', { limit: <Amount of={dailyLimit} /> })}
    </small>
  );
}
