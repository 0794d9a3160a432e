// Adding, removing and testing webhooks.
import { logEvent } from '../../accounts/security-log.ts';
import { type KnownCaller, lockAccount } from '../../accounts/sessions/callers.ts';
import { storeTransactionOn } from '../../accounts/store/sql-store.ts';
import { type Actor, idsOf } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import { ApiError } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { lockAccounts } from '../../ledger/accounts.ts';
import { readReceiverUrl } from '../calls/addresses.ts';
import { WEBHOOK_LIMITS, type WebhookRule } from '../limits.ts';
import { addReceiver, findReceivers, removeReceivers } from '../receivers.ts';
import { queueTest } from '../test-delivery.ts';
import { asSubject } from './ending.ts';
import { mayHaveWebhooks } from './permission.ts';
import { getWebhook, toDelivery, toWebhook } from './reading.ts';
import type { CreatedWebhook, NewWebhook, WebhookDelivery } from './schemas.ts';
import { newSecret } from './secrets.ts';
import type { WebhookServices } from './services.ts';

/** A suspension or a change of role takes the first lock and a recovery the second, so none can miss a new webhook. */
async function lockMaker(transaction: DatabaseTransaction, actor: Actor, caller: KnownCaller): Promise<void> {
  await lockAccounts(transaction.queries, idsOf(actor));
  await lockAccount(storeTransactionOn(transaction), caller);
  await lockAndAuthorize(transaction, actor);
}

async function requireAllowed(queries: Queries, rule: WebhookRule, personId: number): Promise<void> {
  if (await mayHaveWebhooks(queries, rule, personId)) return;
  const message = rule === 'off' ? 'This site has no webhooks.' : 'Only organisers can have webhooks here.';
  throw new ApiError(403, 'not_allowed', message).withParams({
    reason: rule === 'off' ? 'webhooks_off' : 'webhooks_for_organisers',
  });
}

export function createWebhook(
  { database, accounts, webhookRule, allowedHosts }: WebhookServices,
  actor: Actor,
  caller: KnownCaller,
  wanted: NewWebhook,
): Promise<CreatedWebhook> {
  const { secret, details } = newSecret(accounts.secret);
  const own = { kind: 'webhook', account_id: actor.accountId } as const;
  const maker_id = caller.session.userId;
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    await lockMaker(transaction, actor, caller);
    // This comes first, so that nobody else can learn which hosts the operator has allowed.
    await requireAllowed(queries, webhookRule, maker_id);
    const url = readReceiverUrl('url', wanted.url, allowedHosts);
    if ((await findReceivers(queries, own)).length >= WEBHOOK_LIMITS.perAccount) {
      const message = `An account can have at most ${WEBHOOK_LIMITS.perAccount} webhooks. Remove one first.`;
      throw new ApiError(409, 'too_many_webhooks', message).withParams({ max: WEBHOOK_LIMITS.perAccount });
    }
    const webhook = await addReceiver(transaction, { ...own, maker_id, url, details });
    await logEvent(storeTransactionOn(transaction), 'webhook_added', caller, asSubject(webhook));
    return { ...toWebhook(webhook), secret };
  });
}

export function deleteWebhook(
  { database }: WebhookServices,
  actor: Actor,
  caller: KnownCaller,
  id: number,
): Promise<void> {
  return database.transaction(async (transaction) => {
    await lockMaker(transaction, actor, caller);
    const webhook = await getWebhook(transaction.queries, actor.accountId, id);
    await removeReceivers(transaction.queries, [webhook]);
    await logEvent(storeTransactionOn(transaction), 'webhook_removed', caller, asSubject(webhook));
  });
}

export function testWebhook(
  { database, webhookRule }: WebhookServices,
  actor: Actor,
  id: number,
): Promise<WebhookDelivery> {
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    await lockAndAuthorize(transaction, actor);
    const { maker_id } = await getWebhook(queries, actor.accountId, id);
    await requireAllowed(queries, webhookRule, maker_id);
    return toDelivery(await queueTest(transaction, id));
  });
}
