import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useId } from 'react';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { groupsQuery } from './queries.ts';

const MAX_GROUP_LENGTH = 50;

interface GroupFieldProps {
  typed: string;
  /** With this, the field may stay empty. */
  optionalHint?: string;
  onChange(typed: string): void;
}

/** Offers the groups that there are, and takes the name of a new one. */
export function GroupField({ typed, optionalHint, onChange }: GroupFieldProps): ReactNode {
  const listId = useId();
  const groups = useQuery(groupsQuery(useSession().me)).data ?? [];
  return (
    <>
      <Field
        label={t('Group')}
        placeholder={t('New or existing')}
        list={listId}
        autoComplete="off"
        dir="auto"
        required={!optionalHint}
        hint={optionalHint}
        maxLength={MAX_GROUP_LENGTH}
        value={typed}
        onChange={(event) => onChange(event.target.value)}
      />
      <datalist id={listId}>
        {groups.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  );
}
