import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Menu } from '../../../ui/controls/menu.tsx';
import { useTabs } from '../../../ui/controls/tabs.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { ClosedCaution } from './closed-caution.tsx';
import { InviteRow } from './invite-row.tsx';
import { NewLink } from './new-link.tsx';
import { invitesQuery } from './queries.ts';
import './invites.css';

const CARD_PAGES = [
  { path: '/app/admin/roster', label: 'Import a class list', icon: 'list' },
  { path: '/app/admin/invites/cards', label: 'Print cards', icon: 'code' },
] as const;

export function InvitesPage(): ReactNode {
  const [kind, tabs] = useTabs('kind', 'Kinds of invite', [
    { value: 'link', label: 'Links' },
    { value: 'card', label: 'Cards' },
  ]);
  const invites = useInfiniteQuery(invitesQuery(useSession().me, kind));
  return (
    <Page title="Invites">
      <ClosedCaution />
      <Menu title="A card for each person" items={CARD_PAGES} />
      <h2>One link for many people</h2>
      <NewLink />
      <h2>Invites so far</h2>
      {tabs}
      <QueryList
        query={invites}
        label="Invites"
        whenEmpty={<Empty icon="code">There are no {kind}s yet.</Empty>}
      >
        {(invite) => <InviteRow invite={invite} />}
      </QueryList>
    </Page>
  );
}
