import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Passkey } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { tabValue, useTabValue } from '../../../lib/tab-storage.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { passkeysQuery } from '../queries.ts';

/** What a passkey cannot do. For most this renders nothing. */
export function PasskeyCautions({ passkey }: { passkey: Passkey }): ReactNode {
  const { me } = useSession();
  return (
    <>
      {passkey.discoverable === false && (
        <Caution>
          {rich('To sign in with this key, first type your username, {username}.', {
            username: <strong translate="no">{me.username}</strong>,
          })}
        </Caution>
      )}
      {passkey.uvInitialized === false && (
        <Caution>
          {t(
            'It was added without a PIN, so it cannot sign payments, and may not be enough to replace a passkey that you lose. To change that, give it a PIN, sign in with another passkey, remove this one and add it again.',
          )}
        </Caution>
      )}
    </>
  );
}

/** Tells someone who has just signed up that their key will not work without their username. */
export function UsernameNotice(): ReactNode {
  const { me } = useSession();
  const [isRead, setIsRead] = useTabValue(tabValue<boolean>(`${me.id} knows to type their username`));
  const [first, another] = useQuery(passkeysQuery(me.id)).data?.passkeys ?? [];
  // Whoever has used the key again has found out already.
  if (isRead || another || first?.discoverable !== false || first.dateLastUsed !== first.dateCreated)
    return null;
  return (
    <section className="notice stack" aria-label={t('Remember your username')}>
      <p>
        {rich(
          '<strong>Remember your username, {username}.</strong> Your key does not store it, so you will type it each time you sign in.',
          { username: <span translate="no">{me.username}</span> },
        )}
      </p>
      <div className="actions">
        <Button onClick={() => setIsRead(true)}>{t('Got it')}</Button>
      </div>
    </section>
  );
}
