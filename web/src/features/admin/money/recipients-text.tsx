import type { ReactNode } from 'react';
import type { Operation } from '../../../../../src/client/index.ts';
import { Username } from '../../../parts/person.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { countPeople } from '../counts.ts';

type Props = Pick<Operation, 'all' | 'group' | 'people' | 'count'>;

export function GroupName({ group }: { group: string }): ReactNode {
  return (
    <span translate="no">
      <UserText>{group}</UserText>
    </span>
  );
}

/** Whom an operation is for, within a sentence. */
export function RecipientsText({ all, group, people = [], count }: Props): ReactNode {
  if (all) return <>everyone ({countPeople(count)})</>;
  if (group !== undefined)
    return (
      <>
        <GroupName group={group} /> ({countPeople(count)})
      </>
    );
  const [first, second] = people;
  if (!first) return <>{countPeople(count)}</>;
  return (
    <>
      <Username person={first} />
      {count > 1 && ' and '}
      {count === 2 && second ? (
        <Username person={second} />
      ) : (
        count > 1 && `${(count - 1).toLocaleString()} more`
      )}
    </>
  );
}
