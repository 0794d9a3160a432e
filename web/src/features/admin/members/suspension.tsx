import type { ReactNode } from 'react';
import type { Member } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { admin } from '../queries.ts';

const MEANING = t('They are signed out, and cannot sign in until they are restored. They keep their money.');

export function Suspension({ member }: { member: Member }): ReactNode {
  const { id, suspended = false } = member;
  const change = useAction({
    send: (wanted: boolean) => admin.updateMember(id, { suspended: wanted }),
    tookEffect: async (wanted) => Boolean((await admin.getMember(id)).suspended) === wanted,
    success: (_, wanted) => (wanted ? t('Suspended.') : t('Restored. They can sign in again.')),
  });
  const action = { ...change, input: undefined, run: () => change.run(!suspended) };
  const question = rich('Suspend {member}?', { member: <Username person={member} /> });
  return (
    <>
      <h2>{t('Suspension')}</h2>
      <section className="card stack">
        <p>
          {suspended
            ? t('This account is suspended, so they cannot sign in.')
            : t('Keep them out for a while.')}
        </p>
        <ActionButton action={action} look="quiet" question={!suspended && question} consequence={MEANING}>
          {suspended ? t('Restore') : t('Suspend')}
        </ActionButton>
      </section>
    </>
  );
}
