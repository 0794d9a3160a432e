// Double taps, a second device, and going on before the last action has ended.
import { expect, test } from 'vitest';
import { openPhone, withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { phoneAndLaptop, turnOffAutofill } from '../support/own-devices.ts';

const server = await startBuiltServer();

/** A point that lies in both boxes. */
function sharedPoint(one, other) {
  const middle = (start, size) =>
    (Math.max(one[start], other[start]) + Math.min(one[start] + one[size], other[start] + other[size])) / 2;
  return [middle('x', 'width'), middle('y', 'height')];
}

/** Taps where the two overlap, and again once the second is on top. Gives whether that one would have taken the tap. */
async function secondTapReaches(page, first, second, secondBox) {
  const [x, y] = sharedPoint(await first.boundingBox(), secondBox);
  const handle = await page.evaluateHandle(() => ({ reached: [] }));
  await first.click({ trial: true });
  await page.waitForFunction(() => !document.querySelector('[data-guarding]'));
  // The page's clock stands still, so that a slow machine cannot outlast the guard.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000);
  await page.mouse.click(x, y);
  await page.clock.runFor(100);
  await second.evaluate((button, log) => button.addEventListener('click', () => log.reached.push(1)), handle);
  const box = await second.boundingBox();
  expect([x > box.x, x < box.x + box.width, y > box.y, y < box.y + box.height]).not.toContain(false);
  await page.mouse.click(x, y);
  return handle.evaluate(({ reached }) => reached.length > 0);
}

test('a double tap on a dialog’s Cancel does not press what lies under it', async () => {
  const { phone, me, other } = await withOther(server, 'tapper', { viewport: { width: 360, height: 600 } });
  const { page } = phone;
  await ok(other.relate(me, 'friend'));
  await page.goto(`/app/people/${other.id}`);
  await phone.press('Block');
  const accept = page.locator('main button', { hasText: 'Accept friend' });
  const cancel = page.getByRole('dialog').getByRole('button', { name: 'Cancel' });
  expect(await secondTapReaches(page, cancel, accept, await accept.boundingBox())).toBe(false);
});

test('a double tap on a link presses no button of the next page', async () => {
  const { phone } = await phoneAndLaptop(server, 'opener');
  const { page } = phone;
  await phone.openSection('Sign-ins');
  const end = page.getByRole('button', { name: 'End' }).first();
  const box = await end.boundingBox();
  await phone.follow('Account');
  const link = page.getByRole('link', { name: 'Sign-ins' });
  await page.evaluate('document.body.style.paddingBottom = "100vh"');
  await link.evaluate((element, top) => scrollBy(0, element.getBoundingClientRect().top - top), box.y);
  expect(await secondTapReaches(page, link, end, box)).toBe(false);
});

test('a failure is told once, and on a later page it says where it comes from', async () => {
  const { phone, me, other } = await withOther(server, 'restless');
  const { page } = phone;
  const { id } = await ok(other.pay(me, 1));
  await page.goto('/');
  await page.route('**/like', (route) => page.waitForURL('/app/account').then(() => route.abort()));
  await page.getByRole('button', { name: 'Like' }).click();
  await phone.follow('Account');
  await page.getByRole('alert').getByText('About what you did earlier, on “Home”').waitFor();
  await phone.follow('People');
  for (const _ of [1, 2]) await page.waitForResponse(`/transactions/${id}`);
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a retry says that it would pay a second time, once another device has paid', async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'twice');
  const payee = await server.signUp('landlord');
  await phone.goWithin(`/app/pay/${payee.id}`);
  await phone.reviewPayment('40', 'Rent');
  await phone.page.route('/transactions', (route) => route.abort(), { times: 1 });
  await phone.press('Pay ¤40.00');
  await phone.sees('has not gone through so far');
  await ok(laptop.pay(payee, 40));
  await phone.page.getByRole('button', { name: 'Pay them a second time' }).waitFor();

  await ok(payee.relate((await ok(laptop.get('/me'))).profile, 'blocked'));
  await phone.page.reload();
  await phone.sees('may still go through: ¤40.00 for “Rent”');
  expect(await payee.balance()).toBe(540);
});

test('a confirmation is as it was reviewed after signing in again', async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'returner');
  await turnOffAutofill(phone);
  await phone.goWithin(`/app/pay/${(await server.signUp('baker')).id}?amount=10&note=Cake`);
  await phone.reviewPayment('4', 'A slice');
  await phone.sees('Confirm payment');
  const { id } = (await laptop.sessions()).find(({ current }) => !current);
  await ok(laptop.delete(`/me/sessions/${id}`));
  await phone.press('Sign in with a passkey');
  await phone.page.getByRole('button', { name: 'Pay ¤4.00' }).waitFor();
});

test('a stale page does not replace recovery codes unasked', async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'keeper');
  await phone.openSection('Recovery codes');
  await phone.sees('You have no recovery codes.');
  const [code] = await laptop.recoveryCodes();
  await phone.press('Make recovery codes');
  await phone.sees('They still work, and no new ones were made.');

  const rescuer = await openPhone(server.url);
  await rescuer.page.goto('/recovery');
  await turnOffAutofill(rescuer);
  await rescuer.page.getByLabel('Username').fill('keeper');
  await rescuer.page.getByLabel('Recovery code').fill(code);
  await rescuer.press('Use this code');
  await rescuer.press('Stop and sign in');
  await rescuer.sees('The code that you entered is used up.');
  await rescuer.answer('Stop and sign in');
  await rescuer.sees('Welcome back');
});

test('a question quotes its comment, and the news of a block goes with the block', async () => {
  const { phone, me, other } = await withOther(server, 'fickle');
  const { page } = phone;
  const payment = await ok(other.pay(me, 1));
  await ok(other.comment(payment, 'Rude words'));
  await page.goto(`/app/transactions/${payment.id}`);
  await phone.press('Delete');
  expect(await page.getByRole('dialog').innerText()).toMatch(/comment of @other-fickle.*Rude words/s);
  await phone.answer('Cancel');

  await phone.confirm('Block @other-fickle');
  await phone.sees('You have blocked');
  await page.request.post(`/profiles/${other.id}`, { data: { relationship: 'none' } });
  await ok(other.like(payment));
  await page.getByRole('button', { name: 'Block @other-fickle' }).waitFor();
  expect(await page.getByText('You have blocked').count()).toBe(0);
});
