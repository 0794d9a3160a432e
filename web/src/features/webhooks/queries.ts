import { type WebhookDelivery, WebhooksClient } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { POLL_MS } from '../../api/pace.ts';
import { pagedQuery } from '../../api/paging.ts';
import { liveQuery } from '../../api/queries.ts';

const FIRST_DELIVERIES = 3;
const OUTCOME_POLL_MS = 1500;

export const webhooksClient: WebhooksClient = new WebhooksClient(tessera);

/** One page holds as many as an account can have. Another owner, or a receiver that says it is gone, can remove one. */
export const webhooksQuery = (accountId: number) =>
  liveQuery([accountId, 'webhooks'], () => webhooksClient.listWebhooks());

export const readWebhooks = async () => (await webhooksClient.listWebhooks()).webhooks;

export const readDeliveries = async (webhookId: number, limit?: number, lastDeliveryID?: number) =>
  (await webhooksClient.listWebhookDeliveries(webhookId, { limit, lastDeliveryID })).deliveries;

export const isPendingTest = ({ type, status }: WebhookDelivery): boolean =>
  type === 'test' && status === 'pending';

export function deliveriesQuery(accountId: number, webhookId: number) {
  const pages = pagedQuery(
    [accountId, 'deliveries', webhookId],
    (limit, lastID) => readDeliveries(webhookId, limit, lastID),
    FIRST_DELIVERIES,
  );
  // Nothing announces the outcome of a test, and its sender is waiting for it.
  const refetchInterval = ({ state }: { state: { data?: { pages: WebhookDelivery[][] } } }): number =>
    state.data?.pages.flat().some(isPendingTest) ? OUTCOME_POLL_MS : POLL_MS;
  return { ...pages, refetchInterval };
}
