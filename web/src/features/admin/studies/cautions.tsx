import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../../api/session.ts';
import { Caution } from '../../../ui/display/caution.tsx';

export function SignUpCaution(): ReactNode {
  return (
    useSession().site.signUp === 'closed' && (
      <Caution>
        Sign-up is closed, so nobody can join a study. In the <Link href="/app/admin/settings">settings</Link>
        , let people join with an invite: a study's link then counts as one.
      </Caution>
    )
  );
}

export function VerificationCaution({ asked }: { asked: string | undefined }): ReactNode {
  return (
    (asked === 'preferred' || asked === 'discouraged') && (
      <Caution>
        This arm does not insist on a PIN, fingerprint or face, which a site does by default. Whoever holds a
        participant's security key or unlocked device may get into their account. Nobody else's account is
        weakened.
      </Caution>
    )
  );
}
