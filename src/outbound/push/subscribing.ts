import { ECDH } from 'node:crypto';
import type { SignIn } from '../../accounts/sessions/callers.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import { signedInActor } from '../../actors/sign-ins.ts';
import { ApiError, invalidField } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { readReceiverUrl } from '../calls/addresses.ts';
import { addReceiver, findReceivers, hashOfUrl, removeReceivers } from '../receivers.ts';
import { queueTest } from '../test-delivery.ts';
import { findOwn } from './reading.ts';
import type { BrowserSubscription, PushSubscribing, PushUnsubscribing } from './schemas.ts';
import type { PushServices } from './services.ts';
import { type Details, detailsOf, findSubscriptions, secretCheckOf } from './stored.ts';
import { PUSH_KINDS, PUSH_LIMITS } from './terms.ts';

const UNCOMPRESSED = 4;
const AUTH_BYTES = 16;

function isPoint(bytes: Buffer): boolean {
  try {
    ECDH.convertKey(bytes, 'prime256v1');
    return bytes[0] === UNCOMPRESSED;
  } catch {
    return false;
  }
}

function readKeys(keys: BrowserSubscription['keys']): BrowserSubscription['keys'] {
  const point = Buffer.from(keys.p256dh, 'base64url');
  if (!isPoint(point))
    throw invalidField('subscription.keys.p256dh', 'be an uncompressed P-256 point, in base64url');
  const auth = Buffer.from(keys.auth, 'base64url');
  if (auth.length !== AUTH_BYTES)
    throw invalidField('subscription.keys.auth', `be ${AUTH_BYTES} bytes, in base64url`);
  return { p256dh: point.toString('base64url'), auth: auth.toString('base64url') };
}

function changeSubscriptions<T>(
  { database }: PushServices,
  signIn: SignIn,
  change: (transaction: DatabaseTransaction) => Promise<T>,
): Promise<T> {
  return database.transaction(async (transaction) => {
    await lockAndAuthorize(transaction, signedInActor(signIn));
    return change(transaction);
  });
}

/** It replaces this sign-in's subscription, and any other to that endpoint, since one browser has one person. */
export async function subscribe(
  services: PushServices,
  signIn: SignIn,
  wanted: PushSubscribing,
): Promise<void> {
  if (!services.pushKeys) throw new ApiError(403, 'not_allowed', 'The demo sends no push notifications.');
  if (signIn.sharedUntil !== undefined)
    throw new ApiError(403, 'not_allowed', 'A shared computer cannot get push notifications.');
  const url = readReceiverUrl('subscription.endpoint', wanted.subscription.endpoint, services.allowedHosts);
  const keys = readKeys(wanted.subscription.keys);
  await changeSubscriptions(services, signIn, async (transaction) => {
    const { queries } = transaction;
    const own = await findOwn(queries, signIn);
    const before = own && detailsOf(own);
    const kinds = wanted.kinds ?? before?.kinds ?? PUSH_KINDS;
    const details: Details = {
      keys,
      kinds: PUSH_KINDS.filter((kind) => kinds.includes(kind)),
      showsDetails: wanted.showsDetails ?? before?.showsDetails ?? false,
      language: wanted.language ?? before?.language,
      secretCheck: secretCheckOf(services.accounts.secret),
    };
    // The row stays, and with it the deliveries that wait.
    if (own?.url === url.href)
      return transaction.updateRows('outbound_receivers', [{ id: own.id, details: JSON.stringify(details) }]);
    const sameBrowser = await findReceivers(queries, { kind: 'push', url_hash: hashOfUrl(url) });
    await removeReceivers(queries, own ? [own, ...sameBrowser] : sameBrowser);
    const { id: session_id, userId } = signIn;
    await addReceiver(transaction, {
      kind: 'push',
      account_id: userId,
      maker_id: userId,
      session_id,
      url,
      details,
    });
    await keepNewest(queries, userId);
  });
}

/** This also deletes those that have ended, so that signing in again and again cannot pile them up. */
async function keepNewest(queries: Queries, account_id: number): Promise<void> {
  const kept = (await findSubscriptions(queries, { account_id })).slice(-PUSH_LIMITS.perPerson);
  const all = await findReceivers(queries, { kind: 'push', account_id });
  await removeReceivers(
    queries,
    all.filter((receiver) => !kept.some(({ id }) => id === receiver.id)),
  );
}

export function unsubscribe(
  services: PushServices,
  signIn: SignIn,
  { subscription }: PushUnsubscribing,
): Promise<void> {
  const endpoint = subscription && URL.canParse(subscription.endpoint) && new URL(subscription.endpoint).href;
  return changeSubscriptions(services, signIn, async ({ queries }) => {
    const all = await findReceivers(queries, { kind: 'push', account_id: signIn.userId });
    const meant = all.filter(({ url, session_id }) =>
      subscription ? url === endpoint : session_id === signIn.id,
    );
    await removeReceivers(queries, meant);
  });
}

export function testSubscription(services: PushServices, signIn: SignIn): Promise<void> {
  return changeSubscriptions(services, signIn, async (transaction) => {
    const own = await findOwn(transaction.queries, signIn);
    if (!own) throw new ApiError(404, 'not_subscribed', 'This sign-in has no push subscription.');
    await queueTest(transaction, own.id);
  });
}
