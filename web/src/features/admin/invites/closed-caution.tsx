import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../../api/session.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Caution } from '../../../ui/display/caution.tsx';

export function ClosedCaution(): ReactNode {
  return (
    useSession().site.signUp === 'closed' && (
      <Caution>
        {rich(
          'Sign-up is closed, so no link or card works now. Change who may join in the <link>settings</link>.',
          { link: (text) => <Link href="/app/admin/settings">{text}</Link> },
        )}
      </Caution>
    )
  );
}
