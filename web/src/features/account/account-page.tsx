import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { ActionButton } from '../../parts/action-controls.tsx';
import { IfMay } from '../../parts/if-may.tsx';
import { PersonLink, Username } from '../../parts/person.tsx';
import { Menu, type MenuItem } from '../../ui/controls/menu.tsx';
import { sharedAccountsQuery } from '../shared-accounts/queries.ts';
import {
  LANGUAGE_SECTION,
  PRIVACY_SECTIONS,
  SECURITY_SECTIONS,
  SHARED_SECTIONS,
  WEBHOOKS_SECTION,
} from './sections.ts';
import { useSignOut } from './use-sign-out.ts';

const STAFF: MenuItem[] = [{ path: '/app/admin', label: t('Console'), icon: 'sliders' }];
const MONEY: MenuItem[] = [
  { path: '/app/wallet', label: t('Wallet and statement'), icon: 'wallet' },
  { path: '/app/code', label: t('QR code and link'), icon: 'code' },
  { path: '/app/standing-orders', label: t('Standing orders'), icon: 'clock' },
  { path: '/app/splits', label: t('Splits'), icon: 'receive' },
];
const SHARED: MenuItem[] = [{ path: '/app/shared', label: t('Shared accounts'), icon: 'friends' }];
const SHOP: MenuItem[] = [
  { path: '/app/shop', label: t('Browse the shop'), icon: 'shop' },
  { path: '/app/selling', label: t('Your items'), icon: 'list' },
  { path: '/app/orders', label: t('Orders'), icon: 'inbox' },
];
const STUDY: MenuItem[] = [{ path: '/app/study', label: t('Your part in the study'), icon: 'list' }];
const TOOLS: MenuItem[] = [
  { path: '/docs', label: t('API reference'), icon: 'brackets' },
  { path: '/app/debugger', label: t('Passkey debugger'), icon: 'search' },
];

export function AccountPage(): ReactNode {
  const signOut = useSignOut();
  const { me, person, actingFor, site, isShared } = useSession();
  // Turning shared accounts off only stops new ones, so their members still need a way to those that there are.
  const memberships = useQuery({ ...sharedAccountsQuery(person.id), enabled: !site.sharedAccounts }).data;
  const hasShared = site.sharedAccounts || Boolean(memberships?.length);
  const mayHaveWebhooks =
    useMay('manage') &&
    (site.webhooks === 'all' || (site.webhooks === 'organisers' && person.role === 'organiser'));
  // A shared sign-in has this button at the top of every page.
  const signOutButton = !isShared && (
    <ActionButton action={signOut} look="quiet">
      {t('Sign out')}
    </ActionButton>
  );
  return (
    <Page title={t('Account')}>
      <div className="card">
        <PersonLink person={me} />
      </div>
      {me.role && <Menu title={t('For staff')} items={STAFF} />}
      {/* A study's task sends people here to sign out, and the foot of the page is two screens down. */}
      {site.study && signOutButton}
      <Menu title={t('Money')} items={hasShared ? [...MONEY, ...SHARED] : MONEY} />
      {site.shop && <Menu title={t('Shop')} items={SHOP} />}
      {actingFor ? (
        <>
          <IfMay to="manage">
            <Menu title={t('This shared account')} items={SHARED_SECTIONS} />
          </IfMay>
          <Menu title={t('You', { context: 'heading of a menu' })} items={[LANGUAGE_SECTION]} />
          <small>
            {rich(
              'You are signed in as {username}. Switch back for your passkeys, sign-ins, recovery codes and data.',
              { username: <Username person={person} /> },
            )}
          </small>
        </>
      ) : (
        <>
          <Menu
            title={t('You', { context: 'heading of a menu' })}
            items={site.study ? [...PRIVACY_SECTIONS, ...STUDY] : PRIVACY_SECTIONS}
          />
          <Menu title={t('Security')} items={SECURITY_SECTIONS} />
        </>
      )}
      <Menu title={t('For developers')} items={mayHaveWebhooks ? [WEBHOOKS_SECTION, ...TOOLS] : TOOLS} />
      {!site.study && signOutButton}
    </Page>
  );
}
