import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { QueryList } from '../../../parts/query-list.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { passkeysQuery, securityLogQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';
import { deviceName, passkeyName } from './device-names.ts';
import { EventSubject, namesIn } from './event-subject.tsx';
import { reasonOf, titleOf } from './event-texts.ts';

export function SecurityLogPage(): ReactNode {
  const { me } = useSession();
  const query = useInfiniteQuery(securityLogQuery(me.id));
  const names = [...(useQuery(passkeysQuery(me.id)).data?.passkeys ?? []), ...namesIn(query.data ?? [])];
  return (
    <AccountSection
      title={t('Security log')}
      lead={t('Every use of a passkey and every change to your account, the newest first.')}
    >
      <QueryList
        query={query}
        label={t('Events')}
        whenEmpty={<Empty icon="list">{t('Nothing has happened lately.')}</Empty>}
      >
        {(event) => (
          <div className="entry-lines">
            <strong data-outcome={event.outcome}>{titleOf(event)}</strong>
            <EventSubject event={event} names={names} />
            {event.reason && <span>{reasonOf(event)}</span>}
            <small>
              {[
                formatDateTime(event.dateCreated),
                event.device && t('from {device}', { device: deviceName(event.device) }),
                event.provider && passkeyName(event.provider),
              ]
                .filter(Boolean)
                .join(' · ')}
            </small>
          </div>
        )}
      </QueryList>
    </AccountSection>
  );
}
