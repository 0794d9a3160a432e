import { expect, test } from 'vitest';
import { TesseraClient } from '../../src/client/index.ts';
import { refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const ASKING = { 'error-params': 'true' };

test('an error has its facts only for a caller who asks', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const plain = await refused(ada.pay(bo, 500.5), 400, 'insufficient_funds', 'amount');
  expect((await ada.pay(bo, 500.5, {}, ASKING)).body).toEqual({
    ...plain.body,
    params: { balance: 500, credit: 0, amount: 500.5 },
  });
  const { body } = await ada.pay(bo, 1, { note: 'x'.repeat(281) }, ASKING);
  expect(body).toMatchObject({ field: 'note', params: { reason: 'too_long', max: 280 } });
  expect((await ada.pay(bo, 1, { audience: 'all' }, ASKING)).body.params).toEqual({ reason: 'not_a_choice' });
});

test('the client passes them on, and waits for `onRefusal` before it throws', async () => {
  const steps: string[] = [];
  const onRefusal = () =>
    new Promise<void>((resolve) => setImmediate(resolve)).then(() => void steps.push('loaded'));
  const client = new TesseraClient({ baseUrl: site.url, errorParams: true, onRefusal });
  const params = { reason: 'not_a_username', max: 50 };
  expect((await client.checkSignUp({ username: '?' })).refusal?.params).toEqual(params);
  const error = await client
    .beginSignUp({ username: '?' })
    .catch((thrown) => (steps.push('thrown') ? thrown : 0));
  expect([error.params, steps]).toEqual([params, ['loaded', 'thrown']]);
});
