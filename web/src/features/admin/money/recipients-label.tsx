import type { ReactNode } from 'react';
import type { Operation } from '../../../../../src/client/index.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Username } from '../../../parts/person.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';

type Props = Pick<Operation, 'all' | 'group' | 'people' | 'count'>;

export function GroupName({ group }: { group: string }): ReactNode {
  return (
    <span translate="no">
      <UserText>{group}</UserText>
    </span>
  );
}

/** Whom an operation is for. It stands alone, and is no part of another message. */
export function RecipientsLabel({ all, group, people = [], count }: Props): ReactNode {
  if (all) return rich('Everyone ({count, plural, one {# person} other {# people}})', { count });
  if (group !== undefined)
    return rich('{group} ({count, plural, one {# person} other {# people}})', {
      group: <GroupName group={group} />,
      count,
    });
  const [first, second] = people.map((person) => <Username key={person.id} person={person} />);
  if (!first) return rich('{count, plural, one {# person} other {# people}}', { count });
  if (count === 1) return first;
  return count === 2 && second
    ? rich('{first} and {second}', { first, second })
    : rich('{first} and {count, plural, one {# more} other {# more}}', { first, count: count - 1 });
}
