// The pictures of docs/guides/run-a-class.md, of a teacher and an invented class.
import type { Page } from 'playwright-core';
import { type OpenCards, TesseraClient } from '../../src/client/index.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { follow, press, scrollTo, shoot, withPhoneOnNewSite } from './studio.ts';

const SETUP_CODE = 'a-code-for-the-pictures';
const CLASS_LIST = `Name,Group
Ann Archer,Blue
Ben Okafor,Blue
Chloé Martin,Blue
Dev Patel,Blue
Emma Novak,Blue
Femi Adeyemi,Blue
Hana Sato,Red
Ivo Petrov,Red
José García,Red
Lena Vogel,Red
Omar Haddad,Red
Zoe Clarke,Red`;

export const takeClassPictures = (): Promise<void> =>
  withPhoneOnNewSite({ env: { SETUP_CODE }, deviceScaleFactor: 1 }, async (page, url) => {
    await setUp(page, url);
    await importClass(page);
    const [ann, ben] = await joinByCards(page, url);
    if (!ann || !ben) throw new Error('The class list gave fewer than two cards.');
    await payWages(page);
    await undoMistake(page);
    await showReport(page, ann, ben);
    await showMembers(page);
    await makeRecoveryLink(page);
  });

async function setUp(page: Page, url: string): Promise<void> {
  await page.goto(`/app/admin/setup#code=${SETUP_CODE}`);
  await press(page, 'Create an account');
  await page.getByLabel('Username').fill('ms.lee');
  await press(page, 'Create a passkey');
  await press(page, 'Become the organiser');
  await page.getByLabel('Name of the site').fill('Bank of 4b');
  await page.getByLabel('Name of the currency').fill('stars');
  await page.getByLabel('Currency sign').fill('★');
  await page.getByLabel('Starting balance').fill('20');
  await shoot(page, 'class-setup');
  await press(page, 'Continue');
  await page.getByRole('radio', { name: 'Invited' }).check();
  await press(page, 'Continue');
  await page.request.put('/me', { data: { firstName: 'Ms', lastName: 'Lee' }, headers: { origin: url } });
}

async function importClass(page: Page): Promise<void> {
  await follow(page, 'Import a class list');
  await page.getByLabel('Or paste the list').fill(CLASS_LIST);
  await press(page, 'Show the people');
  await scrollTo(page.getByRole('heading', { name: '12 people' }));
  await shoot(page, 'class-list');
  await press(page, 'Import and make cards');
  await scrollTo(page.getByRole('region', { name: 'Printing' }));
  await shoot(page, 'class-cards');
}

async function joinByCards(page: Page, url: string): Promise<TesseraClient[]> {
  const { cards }: OpenCards = await (await page.request.get('/admin/cards')).json();
  const pupils = [];
  for (const { username, code } of cards) {
    const pupil = new TesseraClient({ baseUrl: url });
    const options = await pupil.beginSignUp({ username, invite: code });
    await pupil.finishCeremony(new SoftwareAuthenticator({ origin: url }).register(options));
    pupils.push(pupil);
  }
  return pupils;
}

async function reviewGrant(page: Page, amount: string, note: string): Promise<void> {
  await page.goto('/app/admin/money/grant');
  await page.getByLabel('Amount').fill(amount);
  await page.getByLabel('What is it for?').fill(note);
  await press(page, 'Review');
  await page.getByRole('button', { name: /^Grant to/, disabled: false }).waitFor();
}

async function sendGrant(page: Page): Promise<void> {
  await press(page, /^Grant to/);
  await page.getByRole('list', { name: 'History' }).waitFor();
}

async function payWages(page: Page): Promise<void> {
  await reviewGrant(page, '10', 'Wages for week 1');
  await shoot(page, 'class-wages');
  await sendGrant(page);
}

async function undoMistake(page: Page): Promise<void> {
  await reviewGrant(page, '1000', 'Wages for week 2');
  await sendGrant(page);
  await page.reload();
  await press(page.getByRole('listitem').filter({ hasText: 'week 2' }), 'Undo');
  await page.getByRole('dialog').getByRole('button', { name: 'Undo', disabled: false }).waitFor();
  await shoot(page, 'class-undo');
  await press(page.getByRole('dialog'), 'Undo');
  await page.getByText('The grant is undone.').first().waitFor();
}

async function showReport(page: Page, ann: TesseraClient, ben: TesseraClient): Promise<void> {
  const targetID = (await ann.getMe()).id;
  const { id } = await ben.createTransaction({ targetID, amount: 2.5, note: 'For your ugly drawing' });
  await ann.report({ transactionID: id, reason: 'This is unkind' });
  await page.goto('/app/admin/reports');
  await page.getByRole('button', { name: 'Dismiss', disabled: false }).waitFor();
  await shoot(page, 'class-report');
}

async function showMembers(page: Page): Promise<void> {
  await follow(page, 'Members');
  await page.getByLabel('Select @ann.archer').check();
  await page.getByLabel('Select @ben.okafor').check();
  await shoot(page, 'class-members');
}

async function makeRecoveryLink(page: Page): Promise<void> {
  await follow(page, /@jose\.garcia/);
  await press(page, 'Make a link');
  await press(page.getByRole('dialog'), 'Make a link');
  await page.getByRole('img', { name: 'QR code' }).waitFor();
  await scrollTo(page.getByRole('heading', { name: 'Lost passkey' }));
  await shoot(page, 'class-recovery');
}
