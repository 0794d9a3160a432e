import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Person, ReviewInput } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { Loaded } from '../../../parts/loaded.tsx';
import { SegmentedControl } from '../../../ui/controls/segmented-control.tsx';
import { Select } from '../../../ui/controls/select.tsx';
import { groupsQuery } from '../members/queries.ts';
import { MemberPicker } from './member-picker.tsx';

export interface Recipients {
  scope: 'people' | 'group' | 'all';
  people: Person[];
  group: string;
}

const SCOPES = [
  { value: 'people', label: t('People') },
  { value: 'group', label: t('A group') },
  { value: 'all', label: t('Everyone') },
] as const;

const HINTS = {
  people: undefined,
  group: t('Everyone in it who is not suspended.'),
  all: t('Every member, but not staff or anyone who is suspended.'),
};
const RESET_HINTS = {
  people: undefined,
  group: t('Everyone in it, suspended or not.'),
  all: t('Every member, suspended or not. Staff keep their balances.'),
};

export function mistakeIn({ scope, people, group }: Recipients): string | undefined {
  if (scope === 'people' && people.length === 0) return t('Add at least one person.');
  return scope === 'group' && group === '' ? t('Choose a group.') : undefined;
}

export function toInput({
  scope,
  people,
  group,
}: Recipients): Pick<ReviewInput, 'userIDs' | 'group' | 'all'> {
  if (scope === 'people') return { userIDs: people.map(({ id }) => id) };
  return scope === 'group' ? { group } : { all: true };
}

interface RecipientsFieldProps {
  recipients: Recipients;
  isForReset: boolean;
  onChange(recipients: Recipients): void;
}

export function RecipientsField({ recipients, isForReset, onChange }: RecipientsFieldProps): ReactNode {
  const { scope, people, group } = recipients;
  return (
    <>
      <SegmentedControl
        legend={t('For whom?')}
        options={SCOPES.filter(({ value }) => !isForReset || value !== 'people')}
        value={scope}
        hint={(isForReset ? RESET_HINTS : HINTS)[scope]}
        onChange={(value) => onChange({ ...recipients, scope: value })}
      />
      {scope === 'people' && (
        <MemberPicker chosen={people} onChange={(chosen) => onChange({ ...recipients, people: chosen })} />
      )}
      {scope === 'group' && (
        <GroupChoice group={group} onChange={(name) => onChange({ ...recipients, group: name })} />
      )}
    </>
  );
}

function GroupChoice({ group, onChange }: { group: string; onChange(group: string): void }): ReactNode {
  const query = useQuery(groupsQuery(useSession().me));
  return (
    <Loaded query={query}>
      {(groups) =>
        groups.length === 0 ? (
          <p>{t('There are no groups yet. To make one, select people under Members.')}</p>
        ) : (
          <Select
            label={t('Group')}
            value={group}
            options={[
              { value: '', label: t('Choose one') },
              ...groups.map(({ name, count }) => ({ value: name, label: `${name} (${count})` })),
            ]}
            onChange={onChange}
          />
        )
      }
    </Loaded>
  );
}
