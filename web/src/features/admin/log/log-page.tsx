import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import type { LogEntry } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { formatDateTime } from '../../../lib/dates.ts';
import { Username } from '../../../parts/person.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { SETTING_TEXTS, type SettingName } from '../settings/setting-texts.ts';
import { SettingValue } from '../settings/setting-value.tsx';
import { LogSentence, MemberName } from './log-sentence.tsx';
import { logQuery } from './queries.ts';

export function LogPage(): ReactNode {
  const asked = useSearchParams()[0].get('member') ?? '';
  const memberID = /^\d{1,15}$/.test(asked) ? Number(asked) : undefined;
  const query = useInfiniteQuery(logQuery(useSession().me, memberID));
  const member = query.data?.[0]?.member;
  const lead =
    memberID === undefined ? (
      'What staff and the command line have done, the newest first. Staff cannot edit it.'
    ) : (
      <>
        What was done to {member ? <MemberName person={member} /> : 'this member'} alone. What was done to
        several people at once is in <Link href="/app/admin/log">the whole log</Link>.
      </>
    );
  return (
    <Page title="Staff log" lead={lead}>
      <QueryList
        query={query}
        label="Entries"
        whenEmpty={<Empty icon="list">Nothing has been done yet.</Empty>}
      >
        {(entry) => <LogRow entry={entry} />}
      </QueryList>
    </Page>
  );
}

function LogRow({ entry }: { entry: LogEntry }): ReactNode {
  const { by, member, note, settings = {}, date } = entry;
  const named = [by, member?.id === by?.id ? undefined : member].flatMap((person) =>
    person && !person.deleted ? person : [],
  );
  return (
    <div>
      <LogSentence entry={entry} />
      {note && (
        <p className="note" dir="auto">
          {note}
        </p>
      )}
      {Object.entries(settings).map(([name, value]) => (
        <p key={name}>
          {SETTING_TEXTS[name as SettingName]?.label ?? name}: <SettingValue name={name} value={value} />
        </p>
      ))}
      <small className="details">
        {named.map((person) => (
          <Username key={person.id} person={person} />
        ))}
        <span>{formatDateTime(date)}</span>
      </small>
    </div>
  );
}
