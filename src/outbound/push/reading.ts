import type { SignIn } from '../../accounts/sessions/callers.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Receiver } from '../receivers.ts';
import { selectDeliveries, toDelivery } from '../webhooks/reading.ts';
import type { PushStatus, StoredSubscription } from './schemas.ts';
import { detailsOf, findSubscriptions } from './stored.ts';
import { PUSH_LIMITS } from './terms.ts';

export async function findOwn(queries: Queries, { id, userId }: SignIn): Promise<Receiver | undefined> {
  return (await findSubscriptions(queries, { account_id: userId, session_id: id }))[0];
}

function toSubscription(receiver: Receiver): StoredSubscription {
  const { kinds, showsDetails, language } = detailsOf(receiver);
  return { endpoint: receiver.url, kinds, showsDetails, language, dateCreated: receiver.created_at };
}

async function listDeliveries(queries: Queries, { id }: Receiver): Promise<PushStatus['deliveries']> {
  const newest = selectDeliveries(queries, id).orderBy('id', 'desc').limit(PUSH_LIMITS.listedDeliveries);
  return (await newest.execute()).map(toDelivery);
}

export async function readStatus(queries: Queries, signIn: SignIn): Promise<PushStatus> {
  const own = await findOwn(queries, signIn);
  if (!own) return { deliveries: [] };
  return { subscription: toSubscription(own), deliveries: await listDeliveries(queries, own) };
}

/** Without the keys and the whole address, which are secrets of the device. */
export function exportPush(queries: Queries, userId: number): Record<string, unknown> {
  async function* subscriptions(): AsyncGenerator<object> {
    for (const receiver of await findSubscriptions(queries, { account_id: userId })) {
      const { endpoint: _secret, ...subscription } = toSubscription(receiver);
      const deliveries = await listDeliveries(queries, receiver);
      yield { ...subscription, service: receiver.host, sessionID: receiver.session_id, deliveries };
    }
  }
  return { pushSubscriptions: subscriptions() };
}
