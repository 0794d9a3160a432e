import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../../api/session.ts';
import { Caution } from '../../../ui/display/caution.tsx';

export function ClosedCaution(): ReactNode {
  return (
    useSession().site.signUp === 'closed' && (
      <Caution>
        Sign-up is closed, so no link or card works now. Change who may join in the{' '}
        <Link href="/app/admin/settings">settings</Link>.
      </Caution>
    )
  );
}
