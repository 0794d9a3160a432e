import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { useTabValue } from '../../lib/tab-storage.ts';
import { Button } from '../../ui/controls/button.tsx';
import { findObstacle, offerAnswered, storedWish, usableKeyOf } from './wish.ts';

/** Shown under one's own request while it waits, until it has been answered once in this browser. */
export function PushOffer({ after: { status, actor } }: { after: Transaction }): ReactNode {
  const { site, person, actingFor } = useSession();
  const [isAnswered, setIsAnswered] = useTabValue(offerAnswered);
  const obstacle = findObstacle();
  const isWaiting = status === 'pending' && actor.id === person.id && !actingFor;
  const isPossible = usableKeyOf(site) && (!obstacle || obstacle === 'needsHomeScreen');
  // Everyone in a study's arm must see the same pages.
  if (!isWaiting || !isPossible || site.study || isAnswered || storedWish.get()) return null;
  return (
    <section className="notice stack" aria-label={t('Notifications')}>
      <p>{t('This device can tell you when they answer, even while the app is closed.')}</p>
      <div className="actions">
        <Link className="button" href="/app/account/notifications" onClick={() => offerAnswered.set(true)}>
          {t('Set up notifications')}
        </Link>
        <Button look="quiet" onClick={() => setIsAnswered(true)}>
          {t('No, thanks')}
        </Button>
      </div>
    </section>
  );
}
