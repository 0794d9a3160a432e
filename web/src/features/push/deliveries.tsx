import type { ReactNode } from 'react';
import type { PushStatus } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { Age } from '../../ui/display/age.tsx';
import { List } from '../../ui/display/list.tsx';
import { pushClient } from './subscribing.ts';

type Delivery = PushStatus['deliveries'][number];

function outcomeOf({ status, failure }: Delivery): string {
  if (status === 'delivered') return t("Handed to this browser's push service");
  if (status === 'pending')
    return failure ? t('Not sent yet. The site will try again.') : t('Waiting to be sent');
  return failure === 'unreachable'
    ? t('Not sent, because the site could not reach the push service')
    : t('Not sent, because the push service refused it');
}

export function Deliveries({ deliveries }: Pick<PushStatus, 'deliveries'>): ReactNode {
  const test = useAction({
    send: (_newestID: number) => pushClient.sendTest(),
    tookEffect: async (newestID) =>
      (await pushClient.getStatus()).deliveries.some(({ id, type }) => type === 'test' && id > newestID),
  });
  return (
    <>
      <h2>{t('Recent deliveries')}</h2>
      <section className="card stack">
        <Outcome of={test} />
        <Button disabled={test.isBusy} onClick={() => test.run(deliveries[0]?.id ?? 0)}>
          {t('Send a test')}
        </Button>
        {deliveries.length === 0 ? (
          <p>{t('Nothing has been sent to this device yet.')}</p>
        ) : (
          <List label={t('Recent deliveries')} items={deliveries} look="plain">
            {(delivery) => (
              <div>
                <p>{outcomeOf(delivery)}</p>
                <small>
                  <Age of={delivery.dateCreated} />
                </small>
              </div>
            )}
          </List>
        )}
      </section>
    </>
  );
}
