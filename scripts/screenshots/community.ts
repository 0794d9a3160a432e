// The pictures of docs/guides/run-a-community-currency.md, of a treasurer and her invented neighbours.
import type { Page } from 'playwright-core';
import { ShopClient, TesseraClient } from '../../src/client/index.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { follow, press, scrollTo, shoot, withPhoneOnNewSite } from './studio.ts';

const SETUP_CODE = 'a-code-for-the-pictures';

interface Neighbour {
  id: number;
  client: TesseraClient;
}
type Neighbours = Record<'ada' | 'ben' | 'chloe', Neighbour>;

export const takeCommunityPictures = (): Promise<void> =>
  withPhoneOnNewSite({ env: { SETUP_CODE }, deviceScaleFactor: 1 }, async (page, url) => {
    await setUp(page, url);
    const invite = await makeInvite(page);
    const neighbours = {
      ada: await join(url, invite, 'Ada', 'Novak'),
      ben: await join(url, invite, 'Ben', 'Okafor'),
      chloe: await join(url, invite, 'Chloe', 'Martin'),
    };
    await trade(page, neighbours);
    await payWeekly(page, neighbours);
    await splitBill(page, neighbours);
    await scheduleFee(page);
    await openCafe(page);
    await runStall(page, neighbours);
  });

async function setUp(page: Page, url: string): Promise<void> {
  await page.goto(`/app/admin/setup#code=${SETUP_CODE}`);
  await press(page, 'Create an account');
  await page.getByLabel('Username').fill('tess');
  await press(page, 'Create a passkey');
  await press(page, 'Become the organiser');
  await page.getByLabel('Name of the site').fill('Elm Street Time Bank');
  await page.getByLabel('Name of the currency').fill('hours');
  await page.getByLabel('Currency sign').fill('h');
  await page.getByLabel('Starting balance').fill('0');
  await page.getByLabel('Credit limit').fill('10');
  await shoot(page, 'community-setup');
  await press(page, 'Continue');
  await page.getByRole('radio', { name: 'Invited' }).check();
  await press(page, 'Continue');
  await press(page, 'Start me at 0 too');
  await page.getByText('You now start at 0').waitFor();
  await page.request.put('/me', { data: { firstName: 'Tess', lastName: 'Vogel' }, headers: { origin: url } });
}

async function makeInvite(page: Page): Promise<string> {
  await follow(page, 'Make a link');
  await page.getByLabel('Group').fill('Neighbours');
  await press(page, 'Make a link');
  const { hash } = new URL(await page.getByLabel('Link', { exact: true }).inputValue());
  return hash.replace('#invite=', '');
}

async function join(url: string, invite: string, firstName: string, lastName: string): Promise<Neighbour> {
  const client = new TesseraClient({ baseUrl: url });
  const options = await client.beginSignUp({ username: firstName.toLowerCase(), invite });
  await client.finishCeremony(new SoftwareAuthenticator({ origin: url }).register(options));
  await client.updateMe({ firstName, lastName });
  return { id: (await client.getMe()).id, client };
}

async function fillPayment(page: Page, amount: string, note: string): Promise<void> {
  await page.getByLabel('Amount').fill(amount);
  await page.getByLabel('What is it for?').fill(note);
}

async function trade(page: Page, { ada, ben, chloe }: Neighbours): Promise<void> {
  await chloe.client.createTransaction({ targetID: ada.id, amount: 2, note: 'Babysitting' });
  for (const [{ id }, amount, note] of [
    [ben, '4', 'Painting the fence'],
    [chloe, '2', 'Help with my tax form'],
  ] as const) {
    await page.goto(`/app/pay/${id}`);
    await fillPayment(page, amount, note);
    await press(page, 'Review');
    await press(page, /^Pay /);
    await page.getByText('Payment complete').waitFor();
  }
  await follow(page, 'Home');
  await press(page, 'Later');
  await page.getByText('Painting the fence').waitFor();
  await shoot(page, 'community-home');
}

async function repeat(page: Page, howOften: string): Promise<void> {
  await press(page, 'Later or repeat');
  await page.getByRole('radio', { name: howOften }).check();
}

async function payWeekly(page: Page, { ben }: Neighbours): Promise<void> {
  await page.goto(`/app/pay/${ben.id}`);
  await fillPayment(page, '1', 'Guitar lesson');
  await repeat(page, 'Weekly');
  await page.getByLabel('Ends', { exact: true }).selectOption('After a number of times');
  await page.getByLabel('How many times?').fill('10');
  await press(page, 'Review');
  await page.getByLabel('Sign with my passkey').check();
  await page.getByRole('button', { name: 'Sign and schedule', disabled: false }).waitFor();
  await scrollTo(page.getByRole('button', { name: 'Sign and schedule' }));
  await shoot(page, 'community-standing-order');
}

async function splitBill(page: Page, { ada }: Neighbours): Promise<void> {
  await page.goto('/app/split');
  await fillPayment(page, '4', 'Cooking for soup night');
  await press(page, 'Add a group');
  await press(page, 'Add all of Neighbours');
  await page.getByRole('button', { name: 'Remove @ada' }).waitFor();
  await press(page, 'Review');
  await press(page, 'Send 3 requests');
  await page.getByText('0 of 3 paid').waitFor();
  const { notifications } = await ada.client.listNotifications();
  const request = notifications[0]?.transaction;
  if (!request) throw new Error('Ada was not asked for her share.');
  await ada.client.answerRequest(request.id, { action: 'approve' });
  await page.getByText('1 of 3 paid').waitFor();
  await shoot(page, 'community-split');
}

async function scheduleFee(page: Page): Promise<void> {
  await page.goto('/app/admin/money/charge');
  await fillPayment(page, '0.5', 'Membership fee');
  await page.getByRole('radio', { name: 'A group' }).check();
  await page.getByLabel('Group', { exact: true }).selectOption('Neighbours');
  await repeat(page, 'Monthly');
  await press(page, 'Review');
  await page.getByRole('button', { name: 'Schedule the charge', disabled: false }).waitFor();
  await shoot(page, 'community-fee');
}

async function openCafe(page: Page): Promise<void> {
  await page.goto('/app/shared');
  await press(page, 'Open a shared account');
  await page.getByLabel('Name', { exact: true }).fill('Corner Café');
  await page.getByLabel('Its username').fill('cafe');
  await press(page, 'Open it');
  for (const [username, role] of [
    ['ben', 'Spender'],
    ['chloe', 'Viewer'],
  ] as const) {
    await press(page, 'Add a member');
    await page.getByRole('searchbox').fill(username);
    await press(page, `Choose @${username}`);
    await page.getByRole('radio', { name: role }).check();
    if (role === 'Spender') await page.getByLabel('Daily limit').fill('3');
    await press(page, 'Add member');
    await page.getByRole('list', { name: 'Members' }).getByText(`@${username}`).waitFor();
  }
  await page.reload();
  await scrollTo(page.getByRole('link', { name: 'Pay into it' }));
  await shoot(page, 'community-shared-account');
  await press(page, 'Switch to it');
  await page.getByText('Balance of @cafe').waitFor();
}

async function runStall(page: Page, { ada, chloe }: Neighbours): Promise<void> {
  await page.goto('/app/selling');
  await press(page, 'Add an item');
  for (const [name, price, stock] of [
    ['Coffee', '0.25', ''],
    ['Lemon cake', '0.5', '8'],
    ['Soup', '1', '20'],
  ] as const) {
    await page.getByLabel('Name').fill(name);
    await page.getByLabel('Price').fill(price);
    await page.getByLabel('Stock').fill(stock);
    await press(page, 'Add');
    await page.getByRole('link', { name }).waitFor();
  }
  await follow(page, 'Price list');
  await page.getByRole('button', { name: 'Print' }).waitFor();
  await shoot(page, 'community-price-list');

  await buy(ada, 'Soup', 1);
  await buy(chloe, 'Lemon cake', 2);
  await buy(ada, 'Coffee', 1);
  await page.goto('/app/orders');
  await press(page.getByRole('listitem').filter({ hasText: 'Soup' }), 'Handed over');
  await page.getByRole('list', { name: 'Earlier' }).waitFor();
  await shoot(page, 'community-orders');
}

async function buy({ client }: Neighbour, query: string, quantity: number): Promise<void> {
  const shop = new ShopClient(client);
  const [item] = (await shop.listItems({ query })).items;
  if (!item) throw new Error(`The shop has no ${query}.`);
  await shop.buyItem(item.id, { price: item.price, quantity });
}
