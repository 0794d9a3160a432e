import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Avatar } from '../../parts/avatar.tsx';
import { Username } from '../../parts/person.tsx';
import { UserText } from '../../ui/display/user-text.tsx';
import { contactsQuery } from '../people/queries.ts';
import './recent-contacts.css';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';

export function RecentContacts(): ReactNode {
  const contacts = useQuery(contactsQuery(useSession().me.id)).data ?? [];
  if (contacts.length === 0) return null;
  return (
    <nav aria-label={t('Recent contacts')}>
      <ul className="contacts">
        {contacts.map((person) => (
          <li key={person.id} data-guard>
            <Link href={`/app/pay/${person.id}`}>
              <Avatar person={person} />
              {rich('<hidden>Pay </hidden>{payee}', {
                hidden: (text) => <span className="visually-hidden">{text}</span>,
                payee: <FirstName person={person} />,
              })}
            </Link>
          </li>
        ))}
      </ul>
    </nav>
  );
}

function FirstName({ person }: { person: Person }): ReactNode {
  return (
    <>
      <span className="first-name" translate="no">
        <UserText>{person.displayName.split(' ')[0] ?? ''}</UserText>
      </span>{' '}
      <small>
        <Username person={person} />
      </small>
    </>
  );
}
