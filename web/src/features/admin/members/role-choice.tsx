import { type ReactNode, useState } from 'react';
import type { Member, Role } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { SegmentedControl } from '../../../ui/controls/segmented-control.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { admin } from '../queries.ts';

const OPTIONS = [
  { value: 'member', label: t('Member') },
  { value: 'moderator', label: t('Moderator') },
  { value: 'organiser', label: t('Organiser') },
] as const;

const MEANINGS: Record<Role, string> = {
  member: t('A member cannot open the console.'),
  moderator: t('A moderator handles reports and can suspend members, but sees no balances.'),
  organiser: t('An organiser can do everything in the console, and can take that role from any other.'),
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
    success: (_, wanted) =>
      isViewer
        ? t(
            'You are now {role, select, organiser {an organiser} moderator {a moderator} other {a member}}.',
            { role: wanted },
          )
        : t(
            'They are now {role, select, organiser {an organiser} moderator {a moderator} other {a member}}.',
            { role: wanted },
          ),
  });
  const meaning = MEANINGS[role];
  return (
    <>
      <h2>{t('Role')}</h2>
      <section className="card stack">
        <SegmentedControl
          legend={t('What they may do')}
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
              isViewer
                ? t(
                    'Make yourself {role, select, organiser {an organiser} moderator {a moderator} other {a member}}?',
                    { role },
                  )
                : rich(
                    'Make {member} {role, select, organiser {an organiser} moderator {a moderator} other {a member}}?',
                    { member: <Username person={member} />, role },
                  )
            }
            consequence={
              isViewer ? `${meaning} ${t('Only another organiser can give your role back.')}` : meaning
            }
            disabled={change.isBusy}
            onConfirm={() => change.run(role)}
          >
            {t('Change role')}
          </ConfirmButton>
        )}
      </section>
    </>
  );
}
