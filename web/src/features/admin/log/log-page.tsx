import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import type { LogEntry } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich, richLabelled } from '../../../lib/language/rich.ts';
import { Username } from '../../../parts/person.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { Quoted } from '../quoted.tsx';
import { SETTING_TEXTS, type SettingName } from '../settings/setting-texts.ts';
import { SettingValue } from '../settings/setting-value.tsx';
import { LogSentence, MemberName } from './log-sentence.tsx';
import { logQuery } from './queries.ts';

export function LogPage(): ReactNode {
  const asked = useSearchParams()[0].get('member') ?? '';
  const memberID = /^\d{1,15}$/.test(asked) ? Number(asked) : undefined;
  const query = useInfiniteQuery(logQuery(useSession().me, memberID));
  const member = query.data?.[0]?.member;

  return (
    <Page
      title={t('Staff log')}
      lead={
        memberID === undefined ? (
          t('What staff and the command line have done, the newest first. Staff cannot edit it.')
        ) : (
          <MemberLead member={member} />
        )
      }
    >
      <QueryList
        query={query}
        label={t('Entries')}
        whenEmpty={<Empty icon="list">{t('Nothing has been done yet.')}</Empty>}
      >
        {(entry) => <LogRow entry={entry} />}
      </QueryList>
    </Page>
  );
}

function MemberLead({ member }: Pick<LogEntry, 'member'>): ReactNode {
  const link = (text: ReactNode) => <Link href="/app/admin/log">{text}</Link>;
  return member
    ? rich(
        'What was done to {member} alone. What was done to several people at once is in <link>the whole log</link>.',
        { member: <MemberName person={member} />, link },
      )
    : rich(
        'What was done to this member alone. What was done to several people at once is in <link>the whole log</link>.',
        { link },
      );
}

function LogRow({ entry }: { entry: LogEntry }): ReactNode {
  const { by, member, group, all, note, settings = {}, date } = entry;
  const named = [by, member?.id === by?.id ? undefined : member].flatMap((person) =>
    person && !person.deleted ? person : [],
  );
  return (
    <div>
      <LogSentence entry={entry} />
      {all && <p>{t('For everyone')}</p>}
      {group !== undefined && <p>{rich('For the group {group}', { group: <Quoted text={group} /> })}</p>}
      {note && (
        <p className="note" dir="auto">
          {note}
        </p>
      )}
      {Object.entries(settings).map(([name, value]) => (
        <p key={name}>
          {richLabelled(
            SETTING_TEXTS[name as SettingName]?.label ?? name,
            <SettingValue name={name} value={value} />,
          )}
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
