import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { formatDate } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { UserText } from '../../../ui/display/user-text.tsx';
import { fullNameOf } from '../invites/wording.ts';
import { inviteQuery } from './queries.ts';

/** The invite with which someone joined. A card tells who they are, whatever name they have taken since. */
export function JoinedWith({ inviteId }: { inviteId: number }): ReactNode {
  const invite = useQuery(inviteQuery(useSession().me, inviteId)).data;
  if (!invite) return <span>{t('An invite')}</span>;
  const { card, uses, dateCreated } = invite;
  if (card)
    return rich('The card for {name}', {
      name: (
        <span translate="no">
          <UserText>{fullNameOf(card)}</UserText>
        </span>
      ),
    });
  return (
    <span>
      {dateCreated === null
        ? t('A link for {count, plural, one {# person} other {# people}}', { count: uses })
        : t('A link for {count, plural, one {# person} other {# people}}, made on {date}', {
            count: uses,
            date: formatDate(dateCreated),
          })}
    </span>
  );
}
