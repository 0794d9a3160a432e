import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Empty } from '../../components/empty.tsx';
import { PagedList } from '../../components/paged-list.tsx';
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
      <PagedList
        query={query}
        label="Events"
        whenEmpty={<Empty icon="list">Nothing has happened lately.</Empty>}
      >
        {(event) => (
          <div className="entry-lines">
            <strong data-outcome={event.outcome}>{titleOf(event)}</strong>
            {event.reason && <span>{reasonOf(event)}</span>}
            <small>
              {[formatDateTime(event.dateCreated), event.device, event.provider].filter(Boolean).join(' · ')}
            </small>
          </div>
        )}
      </PagedList>
    </AccountSection>
  );
}
