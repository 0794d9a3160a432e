import { type ReactNode, useState } from 'react';
import { Redirect } from 'wouter';
import type { Member } from '../../../../../src/client/index.ts';
import { isNotFound } from '../../../api/errors.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { showToast } from '../../../ui/display/toast.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { admin } from '../queries.ts';

async function isGone(id: number): Promise<boolean> {
  try {
    await admin.getMember(id);
    return false;
  } catch (error) {
    if (isNotFound(error)) return true;
    throw error;
  }
}

export function Deletion({ member }: { member: Member }): ReactNode {
  const { id, balance = 0 } = member;
  const [isDeleted, setIsDeleted] = useState(false);
  const deletion = useAction({
    send: () => withReauthentication(() => admin.deleteMember(id)),
    tookEffect: () => isGone(id),
    // This page has nothing left to read, and the list reads itself when it opens.
    refresh: async () => {},
    onDone() {
      setIsDeleted(true);
      showToast({
        tone: 'success',
        text: rich('The account {member} is deleted.', { member: <Username person={member} /> }),
      });
    },
  });
  if (isDeleted) return <Redirect replace to="/app/admin/members" />;
  return (
    <>
      <h2>{t('Delete the account')}</h2>
      <section className="card stack">
        <p>
          {t(
            'Their passkeys, name, friendships and comments are removed. Their past payments stay, with “Deleted user” in their place.',
          )}
        </p>
        <ActionButton
          action={deletion}
          look="danger"
          question={rich('Delete {member} for good?', { member: <Username person={member} /> })}
          consequence={
            balance < 0
              ? rich(
                  "This cannot be undone. Their debt of {amount} goes to the mint, which issues the site's money. Nobody can have their username again.",
                  { amount: <Amount of={-balance} /> },
                )
              : rich(
                  "This cannot be undone. Their balance of {amount} goes to the mint, which issues the site's money. Nobody can have their username again.",
                  { amount: <Amount of={balance} /> },
                )
          }
        >
          {t('Delete')}
        </ActionButton>
      </section>
    </>
  );
}
