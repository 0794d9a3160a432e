import type { ReactNode } from 'react';
import { tessera } from '../../api/client.ts';
import { reloadSignedOut, waitForReads } from '../../api/end-session.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { ActionButton } from '../../parts/action-controls.tsx';
import { PersonLink } from '../../parts/person.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Menu, type MenuItem } from '../../ui/controls/menu.tsx';
import { PRIVACY_SECTIONS, SECURITY_SECTIONS } from './sections.ts';

const MONEY: MenuItem[] = [
  { path: '/app/wallet', label: 'Wallet and statement', icon: 'wallet' },
  { path: '/app/code', label: 'QR code and link', icon: 'code' },
];
const TOOLS: MenuItem[] = [
  { path: '/docs', label: 'API reference', icon: 'brackets' },
  { path: '/app/debugger', label: 'Passkey debugger', icon: 'search' },
];

export function AccountPage(): ReactNode {
  const signOut = useAction({
    async send() {
      await waitForReads();
      await tessera.signOut();
    },
    tookEffect: async () => !(await tessera.getSite()).signedIn,
    refresh: () => reloadSignedOut('signed_out'),
  });
  return (
    <Page title="Account">
      <div className="card">
        <PersonLink person={useSession().me} />
      </div>
      <Menu title="Money" items={MONEY} />
      <Menu title="You" items={PRIVACY_SECTIONS} />
      <Menu title="Security" items={SECURITY_SECTIONS} />
      <Menu title="For developers" items={TOOLS} />
      <ActionButton action={signOut} look="quiet">
        Sign out
      </ActionButton>
    </Page>
  );
}
