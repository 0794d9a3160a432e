import type { ReactNode } from 'react';
import type { Member } from '../../../../../src/client/index.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { admin } from '../queries.ts';

const MEANING = 'They are signed out, and cannot sign in until they are restored. They keep their money.';

export function Suspension({ member }: { member: Member }): ReactNode {
  const { id, suspended = false } = member;
  const change = useAction({
    send: (wanted: boolean) => admin.updateMember(id, { suspended: wanted }),
    tookEffect: async (wanted) => Boolean((await admin.getMember(id)).suspended) === wanted,
    success: (_, wanted) => (wanted ? 'Suspended.' : 'Restored. They can sign in again.'),
  });
  const action = { ...change, input: undefined, run: () => change.run(!suspended) };
  const question = (
    <>
      Suspend <Username person={member} />?
    </>
  );
  return (
    <>
      <h2>Suspension</h2>
      <section className="card stack">
        <p>
          {suspended ? 'This account is suspended, so they cannot sign in.' : 'Keep them out for a while.'}
        </p>
        <ActionButton action={action} look="quiet" question={!suspended && question} consequence={MEANING}>
          {suspended ? 'Restore' : 'Suspend'}
        </ActionButton>
      </section>
    </>
  );
}
