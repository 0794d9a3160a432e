import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person } from '../../../src/client/index.ts';
import { UserText } from './user-text.tsx';

const AVATAR_COLOURS = 6;
const characters = 'Segmenter' in Intl ? new Intl.Segmenter() : undefined;

export function Avatar({ person: { id, displayName } }: { person: Person }): ReactNode {
  const visible = displayName.replace(/^[\p{Cf}\s]+/u, '');
  const initial = characters?.segment(visible).containing(0)?.segment ?? [...visible][0];
  return (
    <span className="avatar" data-colour={id % AVATAR_COLOURS} aria-hidden="true">
      {initial}
    </span>
  );
}

/** Always with the username: anyone can take any display name. */
export function Identity({ person }: { person: Person }): ReactNode {
  return (
    <>
      <Avatar person={person} />
      <span className="identity">
        <UserText>{person.displayName}</UserText>
        <small>@{person.username}</small>
      </span>
    </>
  );
}

export function PersonLink({ person, href }: { person: Person; href?: string }): ReactNode {
  return (
    <Link className="person" href={href ?? `/app/people/${person.id}`}>
      <Identity person={person} />
    </Link>
  );
}
