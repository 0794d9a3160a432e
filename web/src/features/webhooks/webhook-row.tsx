import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Webhook } from '../../../../src/client/index.ts';
import { isNotFound } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { formatDate } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { DeliveryRow } from './delivery-row.tsx';
import { deliveriesQuery, isPendingTest, readDeliveries, readWebhooks, webhooksClient } from './queries.ts';

const explain = (error: Error): string | undefined =>
  isNotFound(error) ? t('That webhook had already been removed.') : undefined;

export function WebhookRow({ webhook, mayTest }: { webhook: Webhook; mayTest: boolean }): ReactNode {
  const { id, url, dateCreated } = webhook;
  const test = useAction({
    send: (_newestKnownId: number) => webhooksClient.testWebhook(id),
    // While one test is pending, the server makes no other.
    tookEffect: async (newestKnownId) =>
      (await readDeliveries(id)).some(
        (each) => isPendingTest(each) || (each.type === 'test' && each.id > newestKnownId),
      ),
    success: () => t('The test was queued. Its outcome shows below.'),
    explain,
  });
  const remove = useAction({
    send: () => webhooksClient.deleteWebhook(id),
    tookEffect: async () => !(await readWebhooks()).some((held) => held.id === id),
    success: () => t('The webhook was removed.'),
    explain,
  });
  // A removal reads everything again, and this would be gone by then.
  const deliveries = useInfiniteQuery({
    ...deliveriesQuery(useSession().me.id, id),
    enabled: !remove.isBusy,
  });
  return (
    <>
      <div className="entry-lines">
        <code className="webhook-url" dir="ltr" translate="no">
          {url}
        </code>
        <small>{t('Added on {date}', { date: formatDate(dateCreated) })}</small>
      </div>
      <Outcome of={test} />
      <Outcome of={remove} />
      <div className="actions">
        {mayTest && (
          <Button look="quiet" disabled={test.isBusy} onClick={() => test.run(deliveries.data?.[0]?.id ?? 0)}>
            {t('Send a test')}
          </Button>
        )}
        <ConfirmButton
          look="quiet"
          disabled={remove.isBusy}
          question={t('Remove this webhook?')}
          consequence={t('Nothing more is sent to it, not even what is still waiting.')}
          onConfirm={() => remove.run()}
        >
          {t('Remove')}
        </ConfirmButton>
      </div>
      <QueryList
        query={deliveries}
        label={t('Recent deliveries')}
        look="plain"
        isManual
        moreLabel={t('Show earlier deliveries')}
        whenEmpty={<small>{t('Nothing has been sent to it lately.')}</small>}
      >
        {(delivery) => <DeliveryRow delivery={delivery} />}
      </QueryList>
    </>
  );
}
