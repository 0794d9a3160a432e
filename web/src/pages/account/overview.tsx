import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from '../../components/button.tsx';
import { Menu, type MenuItem } from '../../components/menu.tsx';
import { Page } from '../../components/page.tsx';
import { PersonLink } from '../../components/people.tsx';
import { Problem } from '../../components/problem.tsx';
import { tessera } from '../../lib/api.ts';
import { finishReads, leave } from '../../lib/leave.ts';
import { useSession } from '../../lib/session.ts';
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
  const signOut = useMutation({
    mutationFn: () => finishReads().then(() => tessera.signOut()),
    onSuccess: () => leave(),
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
      <Problem message={signOut.error?.message} />
      <Button look="quiet" disabled={signOut.isPending} onClick={() => signOut.mutate()}>
        Sign out
      </Button>
    </Page>
  );
}
