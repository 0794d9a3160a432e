import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ArmSettings } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Caution } from '../../../ui/display/caution.tsx';

export function SignUpCaution(): ReactNode {
  return (
    useSession().site.signUp === 'closed' && (
      <Caution>
        {rich(
          "Sign-up is closed, so nobody can join a study. In the <link>settings</link>, let people join with an invite: a study's link then counts as one.",
          { link: (text) => <Link href="/app/admin/settings">{text}</Link> },
        )}
      </Caution>
    )
  );
}

const WEAKEST_FIRST = ['discouraged', 'preferred', 'required'];

export function VerificationCaution({ asked }: { asked: ArmSettings['userVerification'] }): ReactNode {
  const usual = useSession().site.userVerification;
  if (!asked || WEAKEST_FIRST.indexOf(asked) >= WEAKEST_FIRST.indexOf(usual)) return null;
  return (
    <Caution>
      {usual === 'required'
        ? t(
            'Unlike the rest of the site, this arm does not insist on a PIN, fingerprint or face. A passkey made without one stops working when its owner withdraws or you delete the study. They then need a recovery code, or a link from you.',
          )
        : t('This arm discourages a PIN, fingerprint or face, which the rest of the site prefers.')}{' '}
      {t(
        "Whoever holds a participant's security key or unlocked device may get into their account. Nobody else's account is weakened.",
      )}
    </Caution>
  );
}
