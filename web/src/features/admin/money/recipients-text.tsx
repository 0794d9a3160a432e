import { Fragment, type ReactNode } from 'react';
import type { Operation } from '../../../../../src/client/index.ts';
import { Username } from '../../../parts/person.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { countPeople } from '../people-count.ts';

const MOST_NAMED = 3;

type Props = Pick<Operation, 'all' | 'group' | 'people' | 'count'>;

/** Whom an operation is for, within a sentence. */
export function RecipientsText({ all, group, people = [], count }: Props): ReactNode {
  if (all) return <>everyone ({countPeople(count)})</>;
  if (group !== undefined)
    return (
      <>
        <span translate="no">
          <UserText>{group}</UserText>
        </span>{' '}
        ({countPeople(count)})
      </>
    );
  const named = people.slice(0, MOST_NAMED);
  return (
    <>
      {named.map((person, place) => (
        <Fragment key={person.id}>
          {place > 0 && ', '}
          <Username person={person} />
        </Fragment>
      ))}
      {count > named.length && ` and ${(count - named.length).toLocaleString()} more`}
    </>
  );
}
