import { expect } from 'vitest';
import { isSignedWith } from '../../support/webhooks.ts';
import { sorted } from './books.ts';
import type { WebhookWorkload } from './webhook-workload.ts';

/** Every notification of an owner was accepted, under one id of its own. Nothing was sent that had not committed. */
export function expectWebhooksDelivered({ notifications }, { receiver, secrets, accepted }: WebhookWorkload) {
  const sent = new Map<string, unknown[]>();
  const acceptedIds = new Set<string>();
  for (const call of receiver.calls) {
    const [ownerId, messageId] = [Number(call.path.slice(1)), String(call.headers['webhook-id'])];
    expect(isSignedWith(secrets.get(ownerId), call), `the signature of ${messageId}`).toBe(true);
    const { type, data } = JSON.parse(call.body);
    const subject = [data.id, ownerId, type, data.transaction?.id];
    expect(subject, `a repeat of ${messageId}`).toEqual(sent.get(messageId) ?? subject);
    sent.set(messageId, subject);
    if (accepted.has(call)) acceptedIds.add(messageId);
  }
  const owed = notifications.filter(({ user_id }) => secrets.has(user_id));
  expect(sorted([...sent.values()])).toEqual(
    sorted(owed.map(({ id, user_id, type, transaction_id }) => [id, user_id, type, transaction_id])),
  );
  expect(acceptedIds).toEqual(new Set(sent.keys()));
}
