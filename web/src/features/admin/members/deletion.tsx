import { type ReactNode, useState } from 'react';
import { Redirect } from 'wouter';
import type { Member } from '../../../../../src/client/index.ts';
import { isNotFound } from '../../../api/errors.ts';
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
        text: (
          <>
            The account <Username person={member} /> is deleted.
          </>
        ),
      });
    },
  });
  if (isDeleted) return <Redirect replace to="/app/admin/members" />;
  return (
    <>
      <h2>Delete the account</h2>
      <section className="card stack">
        <p>
          Their passkeys, name, friendships and comments are removed. Their past payments stay, with “Deleted
          user” in their place.
        </p>
        <ActionButton
          action={deletion}
          look="danger"
          question={
            <>
              Delete <Username person={member} /> for good?
            </>
          }
          consequence={
            <>
              This cannot be undone. Their {balance < 0 ? 'debt' : 'balance'} of{' '}
              <Amount of={Math.abs(balance)} /> goes to the mint, which issues the site's money. Nobody can
              have their username again.
            </>
          }
        >
          Delete
        </ActionButton>
      </section>
    </>
  );
}
