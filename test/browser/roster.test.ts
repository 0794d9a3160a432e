import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';

const server = await startBuiltServer();

test('a teacher corrects and imports a list, prints whole cards, and sees who joins by link and by typed code', async () => {
  const teacher = await openPhone(server.url);
  const { page } = teacher;
  await teacher.signUp('teacher');
  server.runTessera(['users', 'role', 'teacher', 'organiser']);
  const others = [...'ABCDEFGHIJKLMNOPQR'].map((letter) => `${letter}ell;Kim`);
  const buffer = Buffer.from(
    ['Vorname;Nachname', 'García;José', 'Archer;Ann', ...others, 'Total;20'].join('\r\n'),
    'latin1',
  );
  await page.goto('/app/admin/roster');
  await page.getByLabel('Choose a file').setInputFiles({ name: 'class.csv', mimeType: 'text/csv', buffer });
  await teacher.press('Show the people');
  await teacher.sees('Line 22:');
  await page.getByLabel('Vorname').selectOption('Last name');
  await page.getByLabel('Nachname').selectOption('First name');
  await page.getByRole('combobox', { name: /^Group/ }).fill('Blue');
  await teacher.item('@jose.garcia').getByText('Blue').waitFor();
  await teacher.press('Import and make cards');
  const codeOf = (name: string) => teacher.item(name).locator('code').innerText();
  const [joseCode, annCode] = [await codeOf('José García'), await codeOf('Ann Archer')];
  for (const format of ['A4', 'Letter'])
    expect((await page.pdf({ format })).toString('latin1').match(/\/Type \/Page\b/g), format).toHaveLength(2);

  const jose = await openPhone(server.url);
  await jose.page.goto(`/signup#invite=${joseCode}`);
  await jose.sees('Welcome, José García');
  await jose.press('Create a passkey');
  await jose.sees('Balance of @jose.garcia');

  const ann = await openPhone(server.url);
  await ann.page.goto('/signup');
  await ann.press('I have an invite code');
  await ann.page.getByLabel('Invite code').fill(joseCode);
  await ann.sees('This invite has already been used.');
  await ann.page.getByLabel('Invite code').fill(annCode.toLowerCase());
  await ann.sees('Welcome, Ann Archer');
  await ann.page.getByLabel('Username').fill('annie');
  await ann.press('Create a passkey');
  await ann.sees('Balance of @annie');

  await page.goto('/app/admin/invites?kind=card');
  await teacher.item('Ann Archer').getByRole('link', { name: '@annie' }).waitFor();
  await teacher.follow('Print cards');
  await teacher.confirm('Revoke 18 cards');
  await teacher.sees('No card is waiting to be used.');
  expect(teacher.errors).toEqual([]);
});
