import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Name } from '../../parts/person.tsx';
import { otherPartyOf } from './parties.ts';

/** The name of a transaction's party or commenter. It links to their profile, unless the viewer could not open that. */
export function NameLink({ person, within }: { person: Person; within: Transaction }): ReactNode {
  const { me } = useSession();
  const isOutOfSight =
    within.reactionsClosed && !within.otherBlocked && person.id === otherPartyOf(within, me.id)?.id;
  if (person.deleted || isOutOfSight) return <Name person={person} />;
  return (
    <Link href={`/app/people/${person.id}`}>
      <Name person={person} />
    </Link>
  );
}
