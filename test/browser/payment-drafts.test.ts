import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';

const server = await startBuiltServer();

const typed = async ({ page }) => [
  await page.getByLabel('Amount').inputValue(),
  await page.getByLabel('What is it for?').inputValue(),
];

/** Presses a button while offline. The function that it gives delivers the call late, and gives its status. */
async function pressOffline(phone, name: string) {
  const { page } = phone;
  await page.getByRole('button', { name, disabled: false }).waitFor();
  await page.context().setOffline(true);
  const [request] = await Promise.all([
    page.waitForRequest((sent) => sent.method() === 'POST'),
    phone.press(name),
  ]);
  await phone.sees('may or may not have gone through');
  await phone.follow('Home');
  await page.context().setOffline(false);
  return async () => (await page.request.fetch(request)).status();
}

async function addToSplit(phone, { username }) {
  await phone.page.getByLabel('Find people').fill(username);
  await phone.press(`Add @${username}`);
}

test('a link shows its own payment beside one that was abandoned offline, and each goes through once', async () => {
  const { phone, other } = await withOther(server, 'scanner');
  const { page } = phone;
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('200', 'Rent');
  const deliverLate = await pressOffline(phone, 'Pay ¤200.00');

  await page.goto(`/app/pay/${other.id}?amount=7.25&note=Lunch`);
  await phone.sees('What you sent earlier may still go through: ¤200.00 for “Rent”.');
  expect(await typed(phone)).toEqual(['7.25', 'Lunch']);
  await phone.press('Review');
  await phone.sees('This is a separate one.');
  await phone.press('Pay ¤7.25');
  await phone.sees('Payment complete');
  expect(await other.balance()).toBe(507.25);

  await page.goBack();
  await phone.follow('Go to the earlier one');
  await phone.sees('You sent this earlier, and no answer came. This has not gone through so far.');
  await phone.press('Try again');
  await phone.sees('Payment complete');
  expect([await deliverLate(), await other.balance()]).toEqual([200, 707.25]);
});

test('a link for the same amount stands in for the abandoned request, so only one of the two is made', async () => {
  const { phone, other } = await withOther(server, 'rescanner');
  await phone.goWithin(`/app/request/${other.id}`);
  await phone.reviewPayment('9', 'Tea');
  const deliverLate = await pressOffline(phone, 'Request ¤9.00');
  await phone.goWithin(`/app/request/${other.id}?amount=9&note=For+the+tea`);
  await phone.press('Review');
  await phone.sees('If you send this, only one of the two will.');
  await phone.press('Request ¤9.00');
  await phone.sees('Request pending');
  expect(await deliverLate()).toBe(409);
});

test('two copies of a confirmation pay once, even after an earlier payment has used up their key', async () => {
  const { phone, other } = await withOther(server, 'twin');
  const { page } = phone;
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('1', 'First');
  const deliverLate = await pressOffline(phone, 'Pay ¤1.00');
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.press('Leave it and start a new one');
  await phone.reviewPayment('2', 'Second');
  await phone.sees('Confirm payment');
  const entry = await page.evaluate(() => [history.state, '', location.href]);
  await deliverLate();
  await phone.sees('What you sent earlier went through.');
  await phone.press('Pay ¤2.00');
  await phone.sees('Payment complete');

  const copy = await page.context().newPage();
  await copy.goto('/');
  await copy.evaluate((copied) => history.pushState(...copied), entry);
  await copy.getByText('Payment complete').first().waitFor();
  expect(await other.balance()).toBe(503);
});

test('Enter in a split leads to its review, and its draft survives a reload until it is sent', async () => {
  const { phone, other } = await withOther(server, 'splitter');
  const { page } = phone;
  const asked = async () =>
    (await ok(other.get('/transactions/outstanding?direction=incoming'))).data.map(({ amount }) => amount);
  await phone.follow('Split');
  await phone.fillPayment('10', 'Pizza');
  await addToSplit(phone, other);
  await page.getByRole('radio', { name: 'Unequally' }).check();
  await page.getByLabel('Share of @splitter').fill('4');
  await page.reload();
  expect(await typed(phone)).toEqual(['10', 'Pizza']);
  await page.getByLabel('Share of @other-splitter').fill('6');
  await page.getByLabel('Amount').press('Enter');
  await phone.sees('Your own share is ¤4.00.');
  await page.reload();
  expect(await phone.item('@other-splitter').innerText()).toContain('¤6.00');
  await phone.expectAccessible();
  expect(await asked()).toEqual([]);

  const deliverLate = await pressOffline(phone, 'Send request');
  await phone.follow('Split');
  await phone.press('Try again');
  await phone.sees('0 of 1 paid, 1 waiting');
  expect([await deliverLate(), await asked()]).toEqual([200, [6]]);
  await page.evaluate('history.go(-3)');
  await phone.sees('What you sent earlier went through.');
  expect(await typed(phone)).toEqual(['', '']);
});

test('a split that only begins like an earlier one is not taken for it', async () => {
  const { phone, other } = await withOther(server, 'alike');
  const third = await server.signUp('third');
  await phone.follow('Split');
  await phone.fillPayment('10', 'Pizza');
  await addToSplit(phone, other);
  await phone.press('Review');
  const deliverLate = await pressOffline(phone, 'Send request');
  await phone.follow('Split');
  await phone.press('Leave it and start a new one');
  await phone.fillPayment('15', 'Pizza');
  for (const person of [other, third]) await addToSplit(phone, person);
  await phone.press('Review');
  await phone.sees('only one of the two will');
  await deliverLate();
  await phone.sees('What you sent earlier went through.');
  await phone.press('Send 2 requests');
  await phone.item('@third').getByText('Waiting').waitFor();
});

test('a payment’s draft survives a reload, but is not there on a new visit or for the next person', async () => {
  const { phone, other } = await withOther(server, 'drafter');
  const { page } = phone;
  const link = `/app/pay/${other.id}?amount=3&note=Tea`;
  await phone.goWithin(link);
  await phone.fillPayment('4', 'A secret');
  await page.reload();
  expect(await typed(phone)).toEqual(['4', 'A secret']);
  await phone.follow('Home');
  await phone.goWithin(link);
  expect(await typed(phone)).toEqual(['3', 'Tea']);

  await phone.fillPayment('5', 'Another secret');
  const next = await server.signUp('next-person');
  const [, value] = next.jar.header.cookie.match(/tessera_session=([\w-]+)/);
  await page.context().addCookies([{ name: 'tessera_session', value, url: server.url }]);
  await page.reload();
  expect(await typed(phone)).toEqual(['3', 'Tea']);
});
