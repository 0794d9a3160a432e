// What the sweep cannot see of the console's members and money: what a page sends, and what outlasts a reload.
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { loseNextReply } from '../support/own-devices.ts';

const server = await startBuiltServer({ RATE_LIMIT: 'off' });
const OUTCOME = '/admin/operations/outcome';

function setRole(username: string, role: string | null) {
  const user = `(select id from users where username = '${username}')`;
  server.writeDatabase(`update profiles set role = ${role && `'${role}'`} where user_id = ${user}`);
}

async function openConsole(username: string, address: string) {
  const phone = await openPhone(server.url);
  await phone.signUp(username);
  setRole(username, 'organiser');
  await phone.page.goto(address);
  return phone;
}

async function reviewFor(phone, { username }, amount: string) {
  await phone.fillPayment(amount, 'Wages');
  await phone.page.getByRole('radio', { name: 'People' }).check();
  await phone.page.getByLabel('Add someone').fill(username);
  await phone.press(`Add @${username}`);
  await phone.press('Review');
}

test('selected people are put in a group, whose charge waits for a new review if it has grown', async () => {
  const [ann, bob, cat] = await Promise.all(['ann', 'bob', 'cat'].map(server.signUp));
  const phone = await openConsole('teacher', '/app/admin/members?q=ann');
  const { page } = phone;
  await page.getByLabel('Select the 1 shown').check();
  await page.getByLabel('Search').fill('bob');
  await page.getByLabel('Select @bob').check();
  await phone.press('Group');
  await page.getByLabel('Group', { exact: true }).fill('Blue');
  await phone.press('Add to group');
  await phone.sees('Added 2 people');

  await phone.goWithin('/app/admin/money/charge');
  await page.getByRole('radio', { name: 'A group' }).check();
  await page.getByLabel('Group', { exact: true }).selectOption('Blue');
  await phone.reviewPayment('600', 'Rent');
  await phone.sees('−¤1,200.00');
  await phone.sees('2 people will be overdrawn');
  const data = { group: 'Blue', action: 'add', userIDs: [cat.id] };
  await page.request.patch('/admin/groups', { data, headers: { origin: server.url } });
  await phone.press('Charge 2 people');
  await phone.press('Back to the form');
  await phone.press('Review');
  await phone.press('Charge 3 people');
  await phone.sees('Charged 3 people.');
  expect(await Promise.all([ann, bob, cat].map((pupil) => pupil.balance()))).toEqual([-100, -100, -100]);

  await phone.goWithin('/app/admin/members?only=overdrawn');
  await phone.sees('Select the 3 shown');
  setRole('teacher', null);
  await page.getByLabel('Sort by').selectOption('Newest');
  await phone.sees('For staff only');
});

test('a grant whose reply is lost is made once, after a reload and after a fresh start', async () => {
  const pupil = await server.signUp('dan');
  const phone = await openConsole('bursar', '/app/admin/money/grant');
  const { page } = phone;
  async function sendUnanswered(amount: string) {
    await page.route(OUTCOME, (route) => route.abort());
    await reviewFor(phone, pupil, amount);
    await loseNextReply(phone, 'POST', '/admin/grants');
    await phone.press('Grant to 1 person');
    await phone.sees('may or may not have gone through');
    await page.goto('/app/admin/money/grant');
    await phone.sees('You sent this earlier');
  }

  await sendUnanswered('10');
  await phone.press('Try again');
  await phone.sees('Granted to 1 person.');
  expect(await pupil.balance()).toBe(510);

  await phone.follow('Grant');
  await sendUnanswered('20');
  await phone.press('Leave it and start a new one');
  await reviewFor(phone, pupil, '30');
  await phone.press('Grant to 1 person');
  await phone.sees('was not sent');
  await page.unroute(OUTCOME);
  await phone.sees('Only one of your two attempts went through');
  expect(await pupil.balance()).toBe(530);
});
