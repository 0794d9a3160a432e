import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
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
  { path: '/app/admin/roster', label: t('Import a class list'), icon: 'list' },
  { path: '/app/admin/invites/cards', label: t('Print cards'), icon: 'code' },
] as const;

export function InvitesPage(): ReactNode {
  const [kind, tabs] = useTabs('kind', t('Kinds of invite'), [
    { value: 'link', label: t('Links') },
    { value: 'card', label: t('Cards') },
  ]);
  const invites = useInfiniteQuery(invitesQuery(useSession().me, kind));
  return (
    <Page title={t('Invites')}>
      <ClosedCaution />
      <Menu title={t('A card for each person')} items={CARD_PAGES} />
      <h2>{t('One link for many people')}</h2>
      <NewLink />
      <h2>{t('Invites so far')}</h2>
      {tabs}
      <QueryList
        query={invites}
        label={t('Invites')}
        whenEmpty={
          <Empty icon="code">
            {kind === 'link' ? t('There are no links yet.') : t('There are no cards yet.')}
          </Empty>
        }
      >
        {(invite) => <InviteRow invite={invite} />}
      </QueryList>
    </Page>
  );
}
