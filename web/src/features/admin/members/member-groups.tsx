import { type ReactNode, useState } from 'react';
import type { Member } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { Form, Outcome } from '../../../parts/action-controls.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { List } from '../../../ui/display/list.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { GroupField } from './group-field.tsx';
import { useGroupChange } from './use-group-change.ts';

export function MemberGroups({ member: { id, groups = [] } }: { member: Member }): ReactNode {
  const [typed, setTyped] = useState('');
  const adding = useGroupChange({
    onDone: () => setTyped(''),
    success: (count) => (count === 0 ? t('They were in that group already.') : undefined),
  });
  return (
    <>
      <h2>{t('Groups')}</h2>
      <section className="card stack">
        {groups.length > 0 && (
          <List label={t('Their groups')} look="plain" items={groups.map((group) => ({ id: group }))}>
            {(group) => <GroupRow group={group.id} memberId={id} />}
          </List>
        )}
        <Form
          isPlain
          action={adding}
          submit={t('Add to group')}
          look="quiet"
          onSubmit={() => adding.run({ group: typed, action: 'add', userIDs: [id] })}
        >
          <GroupField typed={typed} onChange={setTyped} />
        </Form>
      </section>
    </>
  );
}

function GroupRow({ group, memberId }: { group: string; memberId: number }): ReactNode {
  const removal = useGroupChange({});
  return (
    <>
      <div className="row small">
        <strong className="note" translate="no">
          <UserText>{group}</UserText>
        </strong>
        <Button
          isGuarded
          look="quiet"
          disabled={removal.isBusy}
          onClick={() => removal.run({ group, action: 'remove', userIDs: [memberId] })}
        >
          {t('Remove', { context: 'take a person out of a group or list' })}
        </Button>
      </div>
      <Outcome of={removal} />
    </>
  );
}
