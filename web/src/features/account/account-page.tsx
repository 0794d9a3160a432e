import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { ActionButton } from '../../parts/action-controls.tsx';
import { PersonLink } from '../../parts/person.tsx';
import { Menu, type MenuItem } from '../../ui/controls/menu.tsx';
import { PRIVACY_SECTIONS, SECURITY_SECTIONS } from './sections.ts';
import { useSignOut } from './use-sign-out.ts';

const STAFF: MenuItem[] = [{ path: '/app/admin', label: 'Console', icon: 'sliders' }];
const MONEY: MenuItem[] = [
  { path: '/app/wallet', label: 'Wallet and statement', icon: 'wallet' },
  { path: '/app/code', label: 'QR code and link', icon: 'code' },
];
const TOOLS: MenuItem[] = [
  { path: '/docs', label: 'API reference', icon: 'brackets' },
  { path: '/app/debugger', label: 'Passkey debugger', icon: 'search' },
];

export function AccountPage(): ReactNode {
  const signOut = useSignOut();
  const { me, isShared } = useSession();
  return (
    <Page title="Account">
      <div className="card">
        <PersonLink person={me} />
      </div>
      {me.role && <Menu title="For staff" items={STAFF} />}
      <Menu title="Money" items={MONEY} />
      <Menu title="You" items={PRIVACY_SECTIONS} />
      <Menu title="Security" items={SECURITY_SECTIONS} />
      <Menu title="For developers" items={TOOLS} />
      {/* A shared sign-in has this button at the top of every page. */}
      {!isShared && (
        <ActionButton action={signOut} look="quiet">
          Sign out
        </ActionButton>
      )}
    </Page>
  );
}
