import { keepPreviousData, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Member } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { Amount } from '../../../parts/amount.tsx';
import { PersonLink } from '../../../parts/person.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Checkbox } from '../../../ui/controls/checkbox.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { isOrganiser } from '../access.ts';
import { siteSettingsQuery } from '../settings/queries.ts';
import { MemberFilters, useMemberFilter } from './member-filters.tsx';
import { MemberTags } from './member-tags.tsx';
import { membersQuery } from './queries.ts';
import { SelectionBar } from './selection-bar.tsx';
import { type Selection, useSelection } from './use-selection.ts';
import './members.css';

export function MembersPage(): ReactNode {
  const { me } = useSession();
  const members = useInfiniteQuery({
    ...membersQuery(me, useMemberFilter()),
    placeholderData: keepPreviousData,
  });
  const selection = useSelection();
  const shown = members.data ?? [];
  const maySelect = isOrganiser(me);
  return (
    <Page title={t('Members')}>
      <MemberFilters />
      {maySelect && shown.length > 0 && (
        <SelectAll shown={shown} hasMore={members.hasNextPage} selection={selection} />
      )}
      <QueryList
        query={members}
        label={t('Members')}
        moreLabel={t('Show more')}
        whenEmpty={<Empty icon="search">{t('Nobody matches that.')}</Empty>}
      >
        {(member) => <MemberRow member={member} selection={maySelect ? selection : undefined} />}
      </QueryList>
      {maySelect && selection.people.length > 0 && <SelectionBar selection={selection} />}
    </Page>
  );
}

interface SelectAllProps {
  shown: Member[];
  hasMore: boolean;
  selection: Selection;
}

/** As with a grant to everyone, staff are left out, unless the list has nobody else. */
function SelectAll({ shown, hasMore, selection }: SelectAllProps): ReactNode {
  const withoutStaff = shown.filter(({ role }) => !role);
  const people = withoutStaff.length > 0 ? withoutStaff : shown;
  return (
    <div className="select-all">
      <Checkbox
        label={
          people.length < shown.length
            ? t('Select the {count, plural, one {# who is not staff} other {# who are not staff}}', {
                count: people.length,
              })
            : t('Select the {count, plural, one {# shown} other {# shown}}', { count: people.length })
        }
        hint={hasMore ? t('There are more at the end of the list.') : undefined}
        isChecked={people.every(selection.has)}
        onChange={(isChecked) => selection.set(people, isChecked)}
      />
    </div>
  );
}

function MemberRow({ member, selection }: { member: Member; selection: Selection | undefined }): ReactNode {
  const { id, username, balance } = member;
  const { me } = useSession();
  const { data: settings } = useQuery({ ...siteSettingsQuery(me), enabled: balance !== undefined });
  const creditLimit = member.creditLimit ?? settings?.creditLimit ?? Infinity;
  return (
    <div className="member-row">
      {selection && (
        <label className="member-choice">
          <input
            type="checkbox"
            aria-label={t('Select {username}', { username: `@${username}` })}
            checked={selection.has(member)}
            onChange={(event) => selection.set([member], event.target.checked)}
          />
        </label>
      )}
      <div className="member-summary">
        <PersonLink person={member} href={`/app/admin/members/${id}`} />
        {balance !== undefined && (
          <strong data-overdrawn={balance < -creditLimit || undefined}>
            <Amount of={balance} />
          </strong>
        )}
        <MemberTags member={member} />
      </div>
    </div>
  );
}
