import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { GroupChange, Person } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { SegmentedControl } from '../../../ui/controls/segmented-control.tsx';
import { Select } from '../../../ui/controls/select.tsx';
import { GroupField } from './group-field.tsx';
import { groupsQuery } from './queries.ts';
import { useGroupChange } from './use-group-change.ts';

const ACTIONS = [
  { value: 'add', label: t('Add') },
  { value: 'remove', label: t('Remove', { context: 'take a person out of a group or list' }) },
] as const;

function describe(count: number | undefined, { action }: GroupChange): string | undefined {
  if (count === undefined) return undefined;
  if (action === 'add')
    return count > 0
      ? t('Added {count, plural, one {# person} other {# people}} to the group.', { count })
      : t('Nobody was added, since each person was in that group already.');
  return count > 0
    ? t('Removed {count, plural, one {# person} other {# people}} from the group.', { count })
    : t('Nobody was removed, since no one chosen was in that group.');
}

/** Adds several people to a group, or removes them from one. */
export function GroupForm({ people, onClose }: { people: Person[]; onClose(): void }): ReactNode {
  const names = (useQuery(groupsQuery(useSession().me)).data ?? []).map(({ name }) => name);
  const [typed, setTyped] = useState('');
  const [isRemovalChosen, setIsRemovalChosen] = useState(false);
  const change = useGroupChange({ success: describe });
  const toLeave = isRemovalChosen ? (names.find((name) => name === typed) ?? names[0]) : undefined;
  const action = toLeave === undefined ? 'add' : 'remove';
  return (
    <Form
      isPlain
      action={change}
      submit={action === 'add' ? t('Add to group') : t('Remove from group')}
      onSubmit={() => change.run({ group: toLeave ?? typed, action, userIDs: people.map(({ id }) => id) })}
      onCancel={onClose}
    >
      {names.length > 0 && (
        <SegmentedControl
          legend={t('Add or remove')}
          options={ACTIONS}
          value={action}
          onChange={(value) => setIsRemovalChosen(value === 'remove')}
        />
      )}
      {toLeave === undefined ? (
        <GroupField typed={typed} onChange={setTyped} />
      ) : (
        <Select
          label={t('Group')}
          options={names.map((name) => ({ value: name, label: name }))}
          value={toLeave}
          onChange={setTyped}
        />
      )}
    </Form>
  );
}
