import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';

const server = await startBuiltServer();

/** Whether a tap at its top and at its bottom would reach it, with no scrolling. */
const isInView = (locator) =>
  locator.evaluate((element) => {
    const { x, width, top, bottom } = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(x + width / 2, y)));
  });

test.for([
  { width: 390, height: 720 },
  { width: 320, height: 560 },
])('at $width×$height a refused approval is in view with its button, until funds come', async (viewport) => {
  const { phone, me, other } = await withOther(server, `short${viewport.width}`, { viewport });
  const { page } = phone;
  await phone.goWithin(`/app/transactions/${(await ok(other.request(me, 900, { audience: 'public' }))).id}`);
  await phone.sees('You have ¤500.00. That is ¤400.00 too little.');
  await phone.press('Approve and pay ¤900.00');
  const refusal = page.getByRole('alert');
  expect(await refusal.innerText()).toBe('Your balance of ¤500.00 does not cover ¤900.00.');
  const approve = page.getByRole('button', { name: 'Approve and pay' });
  await expect
    .poll(async () => [await isInView(refusal), await isInView(approve)], { timeout: 5000 })
    .toEqual([true, true]);

  await ok(other.pay(me, 400));
  await phone.sees('You have ¤900.00.');
  await refusal.waitFor({ state: 'detached' });
  await approve.click();
  await phone.sees('Payment complete');
});

test('the refusal of an amount goes when it is corrected or covered, on the form and on the confirmation', async () => {
  const { phone, me, other } = await withOther(server, 'tight');
  const { page } = phone;
  const refusal = page.getByRole('alert');
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('5k', 'Rent');
  await phone.sees('Enter an amount, like 12.50.');
  await page.getByLabel('Amount').fill('600');
  expect(await refusal.count()).toBe(0);
  await phone.press('Review');
  await phone.sees('does not cover ¤600.00');
  await ok(other.pay(me, 100));
  await refusal.waitFor({ state: 'detached' });

  await phone.press('Review');
  await page.getByRole('region', { name: 'Summary' }).getByText('You have ¤600.00.').waitFor();
  await page.request.post('/transactions', { data: { targetID: other.id, amount: 50, note: 'Elsewhere' } });
  await phone.press('Pay ¤600.00');
  await phone.sees('Your balance of ¤550.00 does not cover ¤600.00.');
  await phone.sees('¤50.00 too little');
  await ok(other.pay(me, 50));
  await refusal.waitFor({ state: 'detached' });
});

test('a refusal before the first try leaves no doubt, and one of a retry does not end the doubt', async () => {
  const { phone, other } = await withOther(server, 'hasty');
  const { page } = phone;
  const tooMany = (route) =>
    route.fulfill({ status: 429, json: { error: 'Too many calls.', code: 'rate_limited' } });
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('5', 'Tea');
  await page.route('/transactions', tooMany, { times: 1 });
  await phone.press('Pay ¤5.00');
  await phone.sees('Too many calls.');

  await page.route('/transactions/challenge', (route) => route.abort(), { times: 1 });
  await page.getByLabel('Sign with my passkey').check();
  expect(await page.getByRole('alert').count()).toBe(0);
  await phone.press('Sign and pay ¤5.00');
  await phone.sees('The server could not be reached. Nothing was paid.');

  await page.route('/transactions', (route) => route.abort(), { times: 1 });
  await phone.press('Sign and pay ¤5.00');
  await phone.sees('has not gone through so far');
  await page.route('/transactions', tooMany, { times: 1 });
  await phone.press('Try again');
  await phone.sees('Too many calls. This has not gone through so far.');
  await phone.press('Try again');
  await phone.sees('Signed with a passkey');
  expect(await other.balance()).toBe(505);
});

test('a payment to someone who has just blocked the payer says that nothing was sent', async () => {
  const { phone, me, other } = await withOther(server, 'shunned');
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('5', 'Tea');
  await phone.sees('first payment');
  await ok(other.relate(me, 'blocked'));
  await Promise.all([phone.page.waitForResponse(`/profiles/${other.id}`), phone.press('Pay ¤5.00')]);
  await phone.sees('This person can no longer be found, so nothing was sent.');
  expect(await phone.page.getByRole('alert').count()).toBe(1);
});

test('ended requests are listed in both directions, and answering one says how it ended', async () => {
  const { phone, me, other } = await withOther(server, 'ender');
  const { page } = phone;
  const ask = async (note: string) =>
    (
      await page.request.post('/transactions', {
        data: { targetID: other.id, amount: 3, note, action: 'request' },
      })
    ).json();
  await ok(other.answer(await ask('Refused'), 'deny'));
  await ask('Cut short');
  const withdrawn = await ok(other.request(me, 2, { note: 'Withdrawn' }));
  await phone.muteNews();
  await page.goto(`/app/transactions/${withdrawn.id}`);
  await page.getByRole('button', { name: 'Approve and pay', disabled: false }).waitFor();
  await ok(other.answer(withdrawn, 'cancel'));
  await phone.press('Approve and pay ¤2.00');
  await phone.sees('Request cancelled');
  await phone.sees('This request was already cancelled.');
  await page.request.post(`/profiles/${other.id}`, { data: { relationship: 'blocked' } });

  await phone.goWithin('/app/requests');
  const ended = page.getByRole('list', { name: 'Ended requests' }).getByRole('listitem');
  await phone.sees('Withdrawn');
  expect(await ended.allInnerTexts()).toEqual([expect.stringMatching(/Withdrawn.*Cancelled/s)]);
  await phone.follow('Sent');
  await phone.sees('Cut short');
  expect(await ended.allInnerTexts()).toEqual([
    expect.stringMatching(/Cut short.*block/s),
    expect.stringMatching(/Refused.*Denied/s),
  ]);
});
