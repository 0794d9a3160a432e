import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { PushStatus } from '../../../../src/client/index.ts';
import { viewerQuery } from '../../api/queries.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { ActionButton } from '../../parts/action-controls.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Caution } from '../../ui/display/caution.tsx';
import { AccountSection } from '../account/section.tsx';
import { ChoicesForm } from './choices-form.tsx';
import { Deliveries } from './deliveries.tsx';
import { pushClient, readStatus, turnOff } from './subscribing.ts';
import { findObstacle, offerAnswered, usableKeyOf } from './wish.ts';

const TEST_POLL_MS = 1000;

const OBSTACLE_TEXTS = {
  needsHomeScreen: t(
    'On an iPhone or iPad, only an app on the Home Screen can get notifications. In the Share menu, choose Add to Home Screen. Then open the app from there, and come back to this page.',
  ),
  unsupported: t('This browser cannot get notifications, or this is a private window.'),
  denied: t(
    'Notifications are blocked for this site. Allow them in the settings of your browser or device, and come back to this page.',
  ),
};

const isTesting = (status: PushStatus | undefined): boolean =>
  status?.deliveries.some((delivery) => delivery.type === 'test' && delivery.status === 'pending') ?? false;

export default function PushPage(): ReactNode {
  const { site, isShared } = useSession();
  const pushKey = usableKeyOf(site);
  return (
    <AccountSection
      title={t('Notifications')}
      lead={
        pushKey &&
        t('This device can tell you what happens in your own account, even while the app is closed.')
      }
    >
      {pushKey ? (
        <Settings pushKey={pushKey} />
      ) : (
        <p className="card">
          {isShared
            ? t('A shared computer gets no notifications, since the next person would see them.')
            : t('The demo sends no notifications.')}
        </p>
      )}
    </AccountSection>
  );
}

function Settings({ pushKey }: { pushKey: string }): ReactNode {
  const { person } = useSession();
  // The permission is read with the rest, so that it is read again when the person comes back from the browser's settings.
  const query = useQuery({
    ...viewerQuery([person.id, 'push', pushKey], async () => ({
      ...(await readStatus(person.id, pushKey)),
      obstacle: findObstacle(),
    })),
    refetchInterval: ({ state }) => isTesting(state.data) && TEST_POLL_MS,
  });
  const stop = useAction({
    send: turnOff,
    tookEffect: async () => (await pushClient.getStatus()).subscription === undefined,
    onDone: () => offerAnswered.set(true),
  });
  return (
    <Loaded query={query}>
      {({ obstacle, subscription, deliveries }) =>
        obstacle ? (
          <Caution>{OBSTACLE_TEXTS[obstacle]}</Caution>
        ) : (
          <>
            <ChoicesForm pushKey={pushKey} saved={subscription} />
            {subscription && (
              <>
                <ActionButton action={stop}>{t('Turn off notifications')}</ActionButton>
                <Deliveries deliveries={deliveries} />
              </>
            )}
          </>
        )
      }
    </Loaded>
  );
}
