// A whole term, as docs/guides/run-a-class.md tells it. The teacher has only a phone, and no command follows the server's start.
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { Caller, ok, refused } from '../support/caller.ts';
import { scan } from '../support/qr-codes.ts';
import { becomeOrganiser, expectBalance, openConsoleSection, passAudit } from '../support/whole-runs.ts';

const SETUP_CODE = 'the-secret-of-this-term';
const SMALL_PHONE = { viewport: { width: 360, height: 660 }, deviceScaleFactor: 2 };
const FIRST_NAMES = ['Ann', 'Ben', 'Chloé', 'Dev', 'Emma', 'Femi', 'Gus', 'Hana', 'Ivo', 'José'];
const CLASS = ['Archer', 'Baker', 'García'].flatMap((last) =>
  FIRST_NAMES.map((first, place) => [last, first, place < 5 ? 'Blue' : 'Red']),
);
const CLASS_LIST = ['Class 4b;;', 'Surname;First name;Group', ...CLASS.map((row) => row.join(';'))].join(
  '\r\n',
);

const server = await startBuiltServer({ SETUP_CODE });

async function openMember(teacher, username: string) {
  await openConsoleSection(teacher, 'Members');
  await teacher.page.getByRole('link', { name: `@${username}` }).click();
}

async function setUp(teacher) {
  const { page } = teacher;
  await becomeOrganiser(teacher, SETUP_CODE, 'ms.lee');
  await page.getByLabel('Name of the site').fill('Bank of 4b');
  await page.getByLabel('Name of the currency').fill('stars');
  await page.getByLabel('Currency sign').fill('★');
  await page.getByLabel('Starting balance').fill('20');
  await teacher.press('Continue');
  await page.getByRole('radio', { name: 'Invited' }).check();
  await teacher.press('Continue');
}

async function importClass(teacher) {
  const file = { name: '4b.csv', mimeType: 'text/csv', buffer: Buffer.from(CLASS_LIST, 'latin1') };
  await teacher.follow('Import a class list');
  await teacher.page.getByLabel('Choose a file').setInputFiles(file);
  await teacher.press('Show the people');
  await teacher.sees('New: 30');
  await teacher.press('Import and make cards');
  await teacher.sees('Print 30 cards');
}

async function joinByScanning(card) {
  const phone = await openPhone(server.url);
  await phone.page.goto(await scan(card));
  await phone.sees('Welcome, José García');
  await phone.press('Create a passkey');
  await phone.sees('Balance of @jose.garcia');
  return phone;
}

/** Gives each pupil by their username. */
async function joinByCode(cards) {
  const pupils: Record<string, Caller> = {};
  for (const text of await cards.allInnerTexts()) {
    const [, username, invite] = text.match(/@([\w.]+).*invite code:\s+(\S+)/s);
    pupils[username] = await new Caller(server.url, { origin: server.url }).signUp(username, { invite });
  }
  return pupils;
}

async function grantToEveryone(teacher, amount: string, note: string, total: string) {
  await openConsoleSection(teacher, 'Money');
  await teacher.follow('Grant');
  await teacher.reviewPayment(amount, note);
  await teacher.sees(total);
  await teacher.press('Grant to 30 people');
  await teacher.sees('Granted to 30 people.');
}

/** A download's lines below its headings, as lists of cells. None of these has a comma. */
async function downloadRows(teacher, name: string) {
  await openConsoleSection(teacher, 'Downloads');
  const { text } = await teacher.download(name);
  return text
    .trim()
    .split('\r\n')
    .slice(1)
    .map((line) => line.split(','));
}

test('a teacher runs a term from an empty database, and the audit passes throughout', async () => {
  const teacher = await openPhone(server.url, {}, SMALL_PHONE);
  await setUp(teacher);
  await importClass(teacher);

  // The class joins, and nobody else can.
  const cards = teacher.page.getByRole('list', { name: 'Cards' }).getByRole('listitem');
  const jose = await joinByScanning(teacher.item('José García'));
  const pupils = await joinByCode(cards.filter({ hasNotText: 'José García' }));
  const { 'ann.archer': ann, 'ben.baker': ben } = pupils;
  const balances = () => Promise.all(Object.values(pupils).map((pupil) => pupil.balance()));
  const stranger = new Caller(server.url, { origin: server.url });
  await refused(
    stranger.post('/signup/public-key/challenge', { username: 'stranger' }),
    403,
    'invite_required',
    'invite',
  );
  expect(await balances()).toEqual(Array(29).fill(20));
  expect(await ann.me()).toMatchObject({ firstName: 'Ann', lastName: 'Archer' });
  await expectBalance(jose, '★20.00');
  await passAudit(teacher);

  // Wages.
  await grantToEveryone(teacher, '10', 'Wages for week 1', '★300.00');
  await expectBalance(jose, '★30.00');
  expect(await balances()).toEqual(Array(29).fill(30));

  // A fine, which blocking the teacher does not stop.
  const [organiser] = (await ok(ben.get('/profiles?query=ms.lee'))).profiles;
  await ok(ben.relate(organiser, 'blocked'));
  await openMember(teacher, 'ben.baker');
  await teacher.follow('Charge');
  await teacher.reviewPayment('35', 'Lost library book');
  await teacher.sees('1 person will be overdrawn');
  await teacher.press('Charge 1 person');
  await teacher.sees('Charged 1 person.');
  expect(await ben.balance()).toBe(-5);
  expect((await ben.pay(ann, 1)).body.code).toBe('insufficient_funds');
  await passAudit(teacher);

  // A grant of 1000 that should have been 10.00, of which Ann spends some before it is undone.
  await grantToEveryone(teacher, '1000', 'Wages for week 2', '★30,000.00');
  await expectBalance(jose, '★1,030.00');
  const [joseProfile] = (await ok(ann.get('/profiles?query=jose.garcia'))).profiles;
  const rude = await ok(ann.pay(joseProfile, 42, { note: 'You smell' }));
  await ok(ann.pay(ben, 0.5, { note: 'A secret' }));
  await teacher.pressIn('Wages for week 2', 'Undo');
  await teacher.sees('The grant is undone.');
  await expectBalance(jose, '★72.00');
  expect([await ann.balance(), await ben.balance()]).toEqual([-12.5, -4.5]);
  await passAudit(teacher);

  // A report.
  await jose.goWithin(`/app/transactions/${rude.id}`);
  await jose.press('Report this payment');
  await jose.page.getByLabel('Reason').fill('This is unkind');
  await jose.press('Send report');
  await jose.sees('It was reported, so staff can see it too');
  await openConsoleSection(teacher, 'Reports');
  await teacher.item('You smell').getByText('This is unkind').waitFor();
  await teacher.pressIn('You smell', 'Hide');
  await teacher.sees('No report is waiting');
  await jose.sees('Note hidden by staff');
  expect(await jose.page.getByText('You smell').count()).toBe(0);

  // A lost passkey.
  await jose.page.close();
  await openMember(teacher, 'jose.garcia');
  await teacher.confirm('Make a link');
  const newPhone = await openPhone(server.url);
  await newPhone.page.goto(await scan(teacher.page));
  await newPhone.press('Use this code');
  await newPhone.press('Create a passkey');
  await newPhone.sees('You are back in');
  await newPhone.follow('Home');
  await expectBalance(newPhone, '★72.00');
  await newPhone.follow('See who, and what to do if you did not ask');
  await newPhone.sees('ms.lee made a recovery code for your account');
  await passAudit(teacher);

  // The spreadsheets, which have the reported payment without its note, and not the private one.
  const people = (await downloadRows(teacher, 'Download balances')).map((cells) => cells.slice(1).join());
  expect(people).toHaveLength(31);
  expect(people.filter((line) => !line.endsWith(',30.00'))).toEqual([
    'ms.lee,ms.lee,,,,organiser,no,500.00',
    'jose.garcia,José García,José,García,Red,member,no,72.00',
    'ann.archer,Ann Archer,Ann,Archer,Blue,member,no,-12.50',
    'ben.baker,Ben Baker,Ben,Baker,Blue,member,no,-4.50',
  ]);
  const movements = (await downloadRows(teacher, 'Download movements')).map((cells) => cells.slice(2).join());
  expect(movements).toHaveLength(31 + 3 * 30 + 2);
  expect(movements.filter((line) => line.includes('ben.baker'))).toEqual([
    'opening,,The mint,ben.baker,Ben Baker,,20.00,',
    'grant,,The mint,ben.baker,Ben Baker,Wages for week 1,10.00,ms.lee',
    'charge,ben.baker,Ben Baker,,The mint,Lost library book,35.00,ms.lee',
    'grant,,The mint,ben.baker,Ben Baker,Wages for week 2,1000.00,ms.lee',
    'undo,ben.baker,Ben Baker,,The mint,Wages for week 2,1000.00,ms.lee',
  ]);
  expect(movements.filter((line) => line.startsWith('payment'))).toEqual([
    'payment,ann.archer,Ann Archer,jose.garcia,José García,,42.00,',
  ]);

  // A new term.
  const request = await ok(ben.request(ann, 3));
  await openConsoleSection(teacher, 'Money');
  await teacher.follow('Reset for a new term');
  await teacher.reviewPayment('15', 'Spring term');
  await teacher.press('Reset for 30 people');
  await teacher.item('Spring term').waitFor();
  expect(await balances()).toEqual(Array(29).fill(15));
  expect(await ok(ben.get(`/transactions/${request.id}`))).toMatchObject({ status: 'cancelled' });
  await newPhone.follow('Home');
  await expectBalance(newPhone, '★15.00');
  await newPhone.goWithin('/app/wallet');
  await newPhone.item('Wages for week 1').waitFor();
  await passAudit(teacher);
  expect([teacher.errors, jose.errors, newPhone.errors]).toEqual([[], [], []]);
}, 240_000);
