import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Loaded } from '../../components/loaded.tsx';
import { ShowOlder } from '../../components/show-older.tsx';
import { formatDateTime } from '../../lib/dates.ts';
import { reasonOf, titleOf } from '../../lib/event-texts.ts';
import { useSession } from '../../lib/session.ts';
import { AccountSection } from './section.tsx';

export function SecurityLogPage(): ReactNode {
  const query = useInfiniteQuery(useSession().queries.events);
  return (
    <AccountSection
      title="Security log"
      lead="Every use of a passkey and every change to your account, the newest first."
    >
      <Loaded query={query}>
        {(events) =>
          events.length === 0 ? (
            <p className="placeholder">Nothing has happened lately.</p>
          ) : (
            <ul className="card list" aria-label="Events">
              {events.map((event) => (
                <li key={event.id} className="entry-lines">
                  <strong data-outcome={event.outcome}>{titleOf(event)}</strong>
                  {event.reason && <span>{reasonOf(event)}</span>}
                  <small>
                    {[formatDateTime(event.dateCreated), event.device, event.provider]
                      .filter(Boolean)
                      .join(' · ')}
                  </small>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowOlder query={query} />
    </AccountSection>
  );
}
