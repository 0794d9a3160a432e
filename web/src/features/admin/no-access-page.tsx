import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { Empty } from '../../ui/display/empty.tsx';

export function NoAccessPage(): ReactNode {
  const { me } = useSession();
  return me.role ? (
    <Page title="For organisers only">
      <Empty icon="private" action={{ href: '/app/admin', label: 'Go to the reports' }}>
        You are a moderator. You can see the members and handle reports.
      </Empty>
    </Page>
  ) : (
    <Page title="For staff only">
      <Empty icon="private" action={{ href: '/', label: 'Go home' }}>
        The console is for the people who run this site. Your account is not an organiser or a moderator.
      </Empty>
    </Page>
  );
}
