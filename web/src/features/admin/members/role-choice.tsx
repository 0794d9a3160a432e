import { type ReactNode, useState } from 'react';
import type { Member, Role } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { useSession } from '../../../api/session.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { SegmentedControl } from '../../../ui/controls/segmented-control.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { admin } from '../queries.ts';

const OPTIONS = [
  { value: 'member', label: 'Member' },
  { value: 'moderator', label: 'Moderator' },
  { value: 'organiser', label: 'Organiser' },
] as const;

const ROLES: Record<Role, { noun: string; meaning: string }> = {
  member: { noun: 'a member', meaning: 'A member cannot open the console.' },
  moderator: {
    noun: 'a moderator',
    meaning: 'A moderator handles reports and can suspend members, but sees no balances.',
  },
  organiser: {
    noun: 'an organiser',
    meaning: 'An organiser can do everything in the console, and can take that role from any other.',
  },
};

export function RoleChoice({ member }: { member: Member }): ReactNode {
  const { id, role: saved = 'member' } = member;
  const isViewer = id === useSession().me.id;
  const [chosen, setChosen] = useState<Role>();
  const role = chosen ?? saved;
  const change = useAction({
    send: (wanted: Role) => withReauthentication(() => admin.updateMember(id, { role: wanted })),
    // Someone who has given up their own role can no longer ask the console.
    tookEffect: async (wanted) =>
      ((await (isViewer ? tessera.getMe() : admin.getMember(id))).role ?? 'member') === wanted,
    onDone: () => setChosen(undefined),
    success: (_, wanted) => `${isViewer ? 'You are' : 'They are'} now ${ROLES[wanted].noun}.`,
  });
  const { noun, meaning } = ROLES[role];
  return (
    <>
      <h2>Role</h2>
      <section className="card stack">
        <SegmentedControl
          legend="What they may do"
          options={OPTIONS}
          value={role}
          hint={meaning}
          onChange={(value) => {
            change.clear();
            setChosen(value);
          }}
        />
        <Outcome of={change} />
        {role !== saved && (
          <ConfirmButton
            look="primary"
            question={
              <>
                Make {isViewer ? 'yourself' : <Username person={member} />} {noun}?
              </>
            }
            consequence={isViewer ? `${meaning} Only another organiser can give your role back.` : meaning}
            disabled={change.isBusy}
            onConfirm={() => change.run(role)}
          >
            Change role
          </ConfirmButton>
        )}
      </section>
    </>
  );
}
