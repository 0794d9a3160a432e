import type { ReactNode } from 'react';
import type { SharedAccount } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { switchAccount } from '../../api/switching.ts';
import { t } from '../../lib/language/messages.ts';
import { Button } from '../../ui/controls/button.tsx';

export function SwitchButton({ account, look }: { account: SharedAccount; look?: 'primary' }): ReactNode {
  const { me, person } = useSession();
  const { id, username, suspended } = account;
  if (suspended) return <small>{t('It is suspended, so nobody can use it. Ask an organiser.')}</small>;
  if (id === me.id) return <small>{t('You are using it now.')}</small>;
  return (
    <Button
      isGuarded
      look={look}
      onClick={() => switchAccount({ personId: person.id, accountId: id, username })}
    >
      {t('Switch to it')}
    </Button>
  );
}
