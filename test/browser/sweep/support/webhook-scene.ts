import { vi } from 'vitest';
import { ok } from '../../../support/caller.ts';
import { addWebhook } from '../../../support/webhooks.ts';

/** One webhook, with a failed test and a delivered one. Its receiver then takes all, so that no retry is left running. */
export async function addTestedWebhook(member, receiver) {
  const { id } = await addWebhook(member, `${receiver.url}/${'W'.repeat(70)}`);
  const readAll = async () => (await ok(member.get(`/me/webhooks/${id}/deliveries`))).deliveries;
  for (const status of [503, 200]) {
    receiver.answer = () => status;
    await ok(member.post(`/me/webhooks/${id}/test`));
    await vi.waitUntil(async () => (await readAll()).every((each) => each.status !== 'pending'), 15_000);
  }
}
