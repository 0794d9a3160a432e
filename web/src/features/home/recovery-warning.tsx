import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../api/session.ts';
import { rich } from '../../lib/language/rich.ts';
import { Caution } from '../../ui/display/caution.tsx';
import { unreadCountQuery, unreadRecoveryQuery } from '../activity/queries.ts';

/** Shown while the notification of a recovery code from staff is unread. */
export function RecoveryWarning(): ReactNode {
  const { me } = useSession();
  const hasUnread = Boolean(useQuery(unreadCountQuery(me.id)).data);
  const isIssued = useQuery({ ...unreadRecoveryQuery(me.id), enabled: hasUnread }).data;
  if (!hasUnread || !isIssued) return null;
  return (
    <Caution>
      {rich(
        'Staff made a recovery code that can take over your account. <link>See who, and what to do if you did not ask</link>',
        { link: (text) => <Link href="/app/activity">{text}</Link> },
      )}
    </Caution>
  );
}
