// Anyone can take any name, so wherever a name is shown, the username is shown too.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person } from '../../../src/client/index.ts';
import { t } from '../lib/language/messages.ts';
import { UserText } from '../ui/display/user-text.tsx';
import { Avatar } from './avatar.tsx';
import { SharedBadge } from './shared-badge.tsx';
import { StaffBadge } from './staff-badge.tsx';

interface Props {
  person: Person;
}

/** A person within a sentence. Staff and shared accounts have their badge after it. */
export function Username({
  person,
}: {
  person: Pick<Person, 'username' | 'deleted' | 'role' | 'shared'>;
}): ReactNode {
  if (person.deleted) return <i className="deleted">{t('a deleted account')}</i>;
  const username = (
    <bdi className="username" translate="no">
      @{person.username}
    </bdi>
  );
  if (!person.role && !person.shared) return username;
  return (
    <span>
      {username} {person.role ? <StaffBadge role={person.role} /> : <SharedBadge />}
    </span>
  );
}

/** The name alone. It is for the headline of an `Entry`, which adds the username. */
export function Name({ person }: Props): ReactNode {
  if (person.deleted) return <i className="deleted">{t('Deleted user')}</i>;
  return (
    <span translate="no">
      <UserText>{person.displayName}</UserText>
    </span>
  );
}

/** A person's avatar, name and username, for a `person` or `portrait` container. */
export function Identity({ person }: Props): ReactNode {
  return (
    <>
      <Avatar person={person} />
      <span className="identity">
        <Name person={person} />
        <small>
          <Username person={person} />
        </small>
      </span>
    </>
  );
}

export function PersonLink({ person, href }: Props & { href?: string }): ReactNode {
  return (
    <Link className="person" href={href ?? `/app/people/${person.id}`}>
      <Identity person={person} />
    </Link>
  );
}
