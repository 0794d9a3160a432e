import type { ReceiverKind, Verdict } from '../receiver-kind.ts';
import { isChosen } from './choosing.ts';
import { type Described, messageOf } from './message.ts';
import { Sealer } from './sealing.ts';
import type { PushServices } from './services.ts';
import { detailsOf, findSubscriptions, secretCheckOf } from './stored.ts';

function judge(status: number): Verdict {
  if (status >= 200 && status < 300) return 'delivered';
  if (status === 404 || status === 410) return 'gone';
  // The same message would be as malformed or as large the next time.
  return status === 400 || status === 413 ? 'failed' : 'retry';
}

/** Deliveries by Web Push (RFC 8030). */
export function pushKind({
  accounts,
  pushKeys,
  origins,
  siteSettings,
}: PushServices): ReceiverKind<Described> {
  const sealer = pushKeys && new Sealer(pushKeys, origins);
  return {
    async prepare(queries, receiver, { notification }) {
      if (!sealer || (await findSubscriptions(queries, { id: receiver.id })).length === 0) return 'gone';
      const { keys, kinds, showsDetails, language, secretCheck } = detailsOf(receiver);
      if (secretCheck !== secretCheckOf(accounts.secret)) return 'gone';
      if (notification && !isChosen(notification.type, kinds)) return 'unwanted';
      const { rpName: siteName, currencySign } = await siteSettings.read();
      const message = messageOf(notification, { showsDetails, language, siteName, currencySign });
      return sealer.seal({ endpoint: receiver.url, keys }, JSON.stringify(message));
    },
    judge,
  };
}
