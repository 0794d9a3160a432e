import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useState } from 'react';
import { Link } from 'wouter';
import { capabilities } from '../../../../src/browser/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { tabValue, useTabValue } from '../../lib/tab-storage.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Message } from '../../ui/display/message.tsx';
import { passkeysQuery, recoveryStatusQuery } from '../account/queries.ts';
import { roamingSignIn } from '../passkeys/ceremonies.ts';
import { useAddPasskey } from '../passkeys/use-add-passkey.ts';
import { DemoTourOffer } from './demo-tour-offer.tsx';

/**
 * Shows at most one notice: that the site is a demo, an offer to add a passkey, or a reminder about recovery codes.
 * A study's arm can rule the reminder out, or have it shown in any case.
 */
export function AccountNotices(): ReactNode {
  const { site, isShared } = useSession();
  const [wasRoaming, setWasRoaming] = useTabValue(roamingSignIn);
  const hasOwn = useQuery({
    queryKey: ['own authenticator'],
    queryFn: async () => (await capabilities()).userVerifyingPlatformAuthenticator,
    enabled: wasRoaming === true,
  });
  if (site.demo) return <DemoTourOffer />;
  if (hasOwn.isLoading) return null;
  const { hints: [firstHint = 'client-device'] = [], recoveryPrompt: wish } = site.study?.settings ?? {};
  const isOffered =
    !isShared &&
    wasRoaming &&
    hasOwn.data &&
    site.attachment !== 'cross-platform' &&
    firstHint === 'client-device';
  return (
    <>
      {isOffered && <PasskeyOffer onDone={() => setWasRoaming(false)} />}
      {(wish ?? !isOffered) && <RecoveryNudge isForEveryone={wish === true} />}
    </>
  );
}

function PasskeyOffer({ onDone }: { onDone(): void }): ReactNode {
  const [isAdded, setIsAdded] = useState(false);
  const add = useAddPasskey({
    wish: { attachment: 'platform' },
    onDone() {
      roamingSignIn.set(false);
      setIsAdded(true);
    },
  });
  if (isAdded) return <Message tone="success">{t('This device now has its own passkey.')}</Message>;
  return (
    <section className="notice stack" aria-label={t('Add a passkey')}>
      <p>
        {rich(
          '<strong>Sign in faster next time.</strong> If this device is your own, give it a passkey, and you will not need your key or phone here.',
        )}
      </p>
      <Outcome of={add} />
      <div className="actions">
        <Button look="primary" disabled={add.isBusy} onClick={() => add.run()}>
          {t('Add a passkey here')}
        </Button>
        <Button look="quiet" onClick={onDone}>
          {t('Not now')}
        </Button>
      </div>
    </section>
  );
}

function RecoveryNudge({ isForEveryone }: { isForEveryone: boolean }): ReactNode {
  const { me } = useSession();
  const [isPostponed, setIsPostponed] = useTabValue(tabValue<boolean>(`${me.id} put off recovery codes`));
  const passkeys = useQuery(passkeysQuery(me.id)).data?.passkeys;
  const dependsOnOneDevice = passkeys?.length === 1 && !passkeys[0]?.synced;
  const isDue = isForEveryone || dependsOnOneDevice;
  const codes = useQuery({ ...recoveryStatusQuery(me.id), enabled: isDue }).data;
  if (isPostponed || !isDue || codes?.remaining !== 0) return null;
  return (
    <section className="notice stack" aria-label={t('Protect your account')}>
      {/* Everyone in an arm reads the same words. */}
      <p>
        {isForEveryone
          ? rich(
              '<strong>You have no recovery codes.</strong> If you lose your passkeys, you lose this account.',
            )
          : rich(
              '<strong>Your only passkey is on one device.</strong> If you lose it, you lose this account.',
            )}
      </p>
      <div className="actions">
        <Link className="button primary" href="/app/account/recovery">
          {t('Get recovery codes')}
        </Link>
        <Button look="quiet" onClick={() => setIsPostponed(true)}>
          {t('Later')}
        </Button>
      </div>
    </section>
  );
}
