import { expect, onTestFinished, test } from 'vitest';
import { openPhone, withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { loseNextReply, turnOffAutofill } from '../support/own-devices.ts';

const ONLY_YOU = 'Only the two of you can see it.';
const OVERSEEN = 'Organisers can see it too, with the amount.';

const server = await startBuiltServer({ RATE_LIMIT: 'off' });
const teacher = await server.signUp('teacher');
await ok(teacher.put('/me', { firstName: 'Ms', lastName: 'Lee' }));
server.writeDatabase(`update profiles set role = 'organiser' where user_id = ${teacher.id}`);
const setOversight = (oversight: boolean) => ok(teacher.put('/admin/settings', { oversight }));

test('nobody pays under oversight without being told, and a transaction keeps its own', async () => {
  const { phone, me, other } = await withOther(server, 'ada');
  const { page } = phone;
  onTestFinished(() => setOversight(false));
  const before = await ok(other.request(me, 1));
  await phone.muteNews();
  await page.goto(`/app/pay/${other.id}`);
  await phone.reviewPayment('5', 'Lunch');
  await page.getByLabel('Sign with my passkey').check();
  await phone.sees(ONLY_YOU);

  await setOversight(true);
  await phone.press('Sign and pay ¤5.00');
  await phone.sees('Nothing was sent, because organisers can now see');
  await phone.sees(OVERSEEN);
  expect(await other.balance()).toBe(500);
  await phone.press('Sign and pay ¤5.00');
  await phone.sees('Payment complete');
  await phone.sees(OVERSEEN);

  const during = await ok(other.request(me, 2));
  await phone.goWithin(`/app/transactions/${before.id}`);
  await phone.sees('Approve and pay ¤1.00');
  expect(await page.getByText(OVERSEEN).count()).toBe(0);

  await page.goto('/app/split');
  await phone.fillPayment('8', 'Taxi');
  await page.getByRole('searchbox').fill('other-ada');
  await phone.press('Add @other-ada');
  await phone.press('Review');
  await phone.sees(OVERSEEN);
  await page.route('/transactions/outcome', (route) => route.abort());
  await loseNextReply(phone, 'POST', '/transactions/split');
  await phone.press('Send request');
  await phone.sees('Try again');
  await setOversight(false);
  // The attempt may have gone through under oversight, and it did.
  await page.reload();
  await phone.sees(OVERSEEN);

  await phone.goWithin(`/app/transactions/${during.id}`);
  await phone.sees('Approve and pay ¤2.00');
  await phone.sees(OVERSEEN);
});

test('a reported note is hidden, and what staff do is shown as theirs', async () => {
  const { phone, me, other } = await withOther(server, 'bo');
  const { page } = phone;
  await ok(other.put('/me', { firstName: 'Ms', lastName: 'Lee Organiser' }));
  const rude = await ok(other.paySigned(me, 10, { note: 'Rude words' }));
  await phone.goWithin(`/app/transactions/${rude.id}`);
  await ok(teacher.patch(`/admin/members/${me.id}`, { role: 'moderator' }));
  await page.getByRole('link', { name: 'Console', exact: true }).waitFor();
  await phone.press('Report this payment');
  await phone.sees('its note, its amount and its two people, for good');
  await page.getByLabel('Reason').fill('Unkind');
  await phone.press('Send report');
  await phone.sees('It was reported, so staff can see it too');

  await phone.follow('Go to Reports');
  await phone.item('Rude words').getByText('Unkind').waitFor();
  await phone.pressIn('Rude words', 'Hide');
  await phone.sees('No report is waiting');

  await ok(teacher.post(`/admin/transactions/${rude.id}/reverse`, { note: 'Undone' }));
  await ok(teacher.post('/admin/charges', { userIDs: [me.id], amount: 520, note: 'Rent' }));
  await phone.goWithin('/?feed=user');
  await phone.sees('−¤20.00');
  await phone.sees('You can be paid, but you cannot pay.');
  await phone.sees('Ms Lee reversed a payment from Ms Lee Organiser to you');
  await phone.item('Ms Lee made a charge').locator('.staff-badge').waitFor();
  await phone.item('Note hidden by staff').waitFor();
  expect(await phone.item('Note hidden by staff').locator('.staff-badge, [data-role]').count()).toBe(0);
  await phone.expectAccessibleInBothThemes();

  await ok(teacher.patch(`/admin/members/${me.id}`, { creditLimit: 25 }));
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.sees('with a credit of ¤25.00');
  await phone.reviewPayment('5', 'On credit');
  await phone.press('Pay ¤5.00');
  await phone.sees('Payment complete');
});

test('a recovery link spends nothing by itself, and waits for whoever is signed in to leave', async () => {
  const loser = await server.signUp('cy');
  const phone = await openPhone(server.url);
  const { page } = phone;
  await turnOffAutofill(phone);
  await phone.signUp('di');
  const { link, code } = await ok(teacher.post(`/admin/members/${loser.id}/recovery`));

  await page.goto(link);
  await phone.sees('This link is for another account.');
  expect(page.url()).not.toContain('#');
  await phone.press('Sign out and go on');
  await phone.sees('Your link has filled this in.');
  expect(await page.getByLabel('Recovery code').inputValue()).toBe(code);
  expect(page.url()).toBe(`${server.url}/recovery`);
  expect((await loser.events()).map(({ type }) => type)).not.toContain('recovery_code_used');

  await phone.press('Use this code');
  await phone.press('Create a passkey');
  await page.waitForURL(/account\/passkeys/);
  await phone.follow('Home');
  await phone.follow('See who, and what to do if you did not ask');
  await phone.sees('Ms Lee made a recovery code for your account');
});
