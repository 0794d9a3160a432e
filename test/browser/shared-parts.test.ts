// The parts that every page is built from. The sweep checks that each page uses them.
import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { PATIENTLY, times } from '../support/waiting.ts';

const server = await startBuiltServer();
const BEFORE_POLLING = { timeout: 10_000 };

test('a long feed has no gap after a new friend, and keeps no row that was hidden', async () => {
  const { phone, me, other } = await withOther(server, 'scroller');
  const { page } = phone;
  const [newcomer, third] = [await server.signUp('newcomer'), await server.signUp('third')];
  const payments = [];
  await times(8, async () => {
    await times(28, async () => payments.push(await ok(other.pay(third, 1, { audience: 'friends' }))));
  });
  const early = await ok(newcomer.pay(third, 1, { audience: 'friends' }));
  await times(110, async () => payments.push(await ok(other.pay(third, 1, { audience: 'friends' }))));
  for (const friend of [other, newcomer])
    await page.request.post(`/profiles/${friend.id}`, { data: { relationship: 'friend' } });
  await ok(other.relate(me, 'friend'));
  await page.reload();
  async function shownIDs() {
    await page.evaluate('scrollTo(0, document.body.scrollHeight)');
    return page
      .locator('.whole-row')
      .evaluateAll((links) => links.map((link) => +link.href.split('/').pop()));
  }
  const newestFirst = (list) => list.map(({ id }) => id).sort((one, another) => another - one);
  await expect.poll(shownIDs, PATIENTLY).toEqual(newestFirst(payments));

  await ok(other.narrow(payments.splice(150, 1)[0], 'private'));
  await ok(newcomer.relate(me, 'friend'));
  await expect.poll(shownIDs, BEFORE_POLLING).toEqual(newestFirst([...payments, early]));
});

test('people with one name, and someone who calls themselves "Deleted user", read differently', async () => {
  const { phone, me } = await withOther(server, 'puzzled');
  const names = { twin1: 'Sam Lee', twin2: 'Sam Lee', joker: 'Deleted user', gone: 'Gone' };
  for (const [username, firstName] of Object.entries(names)) {
    const person = await server.signUp(username);
    await ok(person.put('/me', { firstName }));
    await ok(person.pay(me, 1));
    if (username === 'gone') await ok(person.send('DELETE', '/me'));
  }
  for (const path of ['/', '/app/activity']) {
    await phone.page.goto(path);
    await phone.sees('@twin1');
    const rows = await phone.page.locator('.transaction').allInnerTexts();
    expect(rows.filter((row) => row.includes('Sam Lee')).map((row) => /@\w+/.exec(row)?.[0])).toEqual([
      '@twin2',
      '@twin1',
    ]);
    expect(rows.filter((row) => row.includes('@joker'))).toEqual([expect.stringContaining('Deleted user')]);
    expect(new Set(rows).size).toBe(rows.length);
  }
});

test('a refused download says why and saves nothing, and the message goes with the next try', async () => {
  const { phone } = await withOther(server, 'collector');
  const { page } = phone;
  const saved = [];
  page.on('download', (file) => saved.push(file.suggestedFilename()));
  for (const [path, call, button] of [
    ['/app/wallet', '/me/statement?*', 'Download statement'],
    ['/app/account/data', '/me/export', 'Download my data'],
  ]) {
    await phone.goWithin(path);
    await page.route(call, (route) => route.fulfill({ status: 429, json: { error: 'Not now.' } }), {
      times: 1,
    });
    await phone.press(button);
    await page.getByRole('alert').getByText('Nothing was downloaded. Not now.').waitFor();
    await phone.download(button);
    expect(await page.getByRole('alert').count()).toBe(0);
  }
  expect(saved).toEqual([expect.stringMatching(/\.csv$/), expect.stringMatching(/\.json$/)]);
});

test('while the server is out of reach an action stays in doubt, and then says what happened', async () => {
  const { phone } = await withOther(server, 'doubter');
  const { page } = phone;
  const save = page.getByRole('button', { name: 'Save' });
  await phone.openSection('Profile');
  async function saveWithoutAnswer(firstName, isDelivered) {
    await page.route('/me', async (route) => {
      if (isDelivered && route.request().method() === 'PUT') await route.fetch();
      await route.abort();
    });
    await page.getByLabel('First name').fill(firstName);
    await save.click();
    await phone.sees('may or may not have gone through, and this page is finding out');
    expect(await save.isDisabled()).toBe(true);
    await page.unroute('/me');
  }
  await saveWithoutAnswer('Lost', false);
  await phone.sees('This has not gone through. Try again.');
  await saveWithoutAnswer('Kept', true);
  await page.getByRole('status').getByText('Saved.').waitFor();
  await page.getByLabel('First name').fill('Edited');
  expect(await page.locator('.message').count()).toBe(0);
});

test('a refusal outlives the buttons that it was about, until the next tap', async () => {
  const { phone, me, other } = await withOther(server, 'late');
  const request = await ok(other.request(me, 5));
  await phone.muteNews();
  await phone.page.goto(`/app/transactions/${request.id}`);
  await phone.sees('Request pending');
  await ok(other.answer(request, 'cancel'));
  await phone.press('Deny');
  await phone.sees('Request cancelled');
  await phone.page.locator('.floating').getByRole('alert').waitFor();
  await phone.follow('Home');
  expect(await phone.page.getByRole('alert').count()).toBe(0);
});

test('a message stays in view when something above it loads later', async () => {
  const { phone, me, other } = await withOther(server, 'pushed', { viewport: { width: 320, height: 560 } });
  const { page } = phone;
  await ok(other.pay(me, 1));
  const message = page.getByRole('alert');
  await page.route('/transactions?feed=friends*', (route) =>
    route.fulfill({ status: 429, json: { error: 'No.' } }),
  );
  await page.route('/transactions?feed=user*', (route) => message.waitFor().then(() => route.continue()));
  await page.reload();
  await page.locator(`a[href="/app/pay/${other.id}"]`).waitFor();
  const { y: barTop } = await page.locator('.navigation').boundingBox();
  await expect
    .poll(() => message.evaluate((element) => element.getBoundingClientRect().bottom))
    .toBeLessThanOrEqual(barTop);
});
