import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { operationsOf } from '../support/openapi.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const linesOf = async (locator) =>
  (await locator.allTextContents()).map((text: string) => text.replace(/\s+/g, ' ').trim());

test('a link opens its operation with the right fields and example, on a phone in both themes', async () => {
  const phone = await openPhone(site.url, {}, { permissions: ['clipboard-read', 'clipboard-write'] });
  const { page } = phone;
  await page.goto('/docs#createTransaction');
  const operation = page.locator('#createTransaction');
  await operation.getByText('Whom to pay or ask.').waitFor();
  await expect.poll(async () => Math.abs((await operation.boundingBox()).y)).toBeLessThan(50);

  const part = (title: string) =>
    operation.locator('.reference-part', { has: page.locator(`h4:has-text("${title}")`) });
  const fieldsOf = (title: string) => linesOf(part(title).locator('.reference-field'));
  expect(await fieldsOf('Headers')).toEqual(['idempotency-key string', 'acting-as integer']);
  expect((await fieldsOf('Body')).slice(0, 4)).toEqual([
    'targetID integer required',
    'amount number or string required',
    'note string required',
    'action string',
  ]);
  expect(
    await linesOf(
      part('Body')
        .locator('li', { hasText: /^action/ })
        .locator('code'),
    ),
  ).toEqual(['"pay"', '"request"', 'pay']);
  expect(await fieldsOf('Response 200')).toEqual(
    expect.arrayContaining(['dateCompleted integer or null', 'actor Person', 'amount number may be absent']),
  );
  await operation.getByText('Fields of Person').first().click();
  await operation.getByText('displayName').first().waitFor();

  await phone.press('Copy With curl');
  await phone.sees('Copied');
  expect((await page.evaluate('navigator.clipboard.readText()')).split(' \\\n  ')).toEqual([
    `curl -X POST '${site.url}/transactions'`,
    '-b cookies.txt -c cookies.txt',
    "-H 'Content-Type: application/json'",
    `-d '{"targetID":1,"amount":"12.50","note":"Lunch"}'`,
  ]);

  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await phone.expectAccessible();
  }
  expect(phone.errors).toEqual([]);
});

test('every operation is shown with what it needs, and opens within the width of a phone', async () => {
  const { page, errors, sees } = await openPhone(site.url);
  await page.goto('/docs');
  await sees('tessera_session');
  const expected = (await operationsOf(site)).map(({ name, summary, security, description }) => {
    const signedIn = description?.includes('reauthentication_required') ? 'Fresh passkey check' : 'Sign-in';
    return `${name} ${summary.replaceAll('`', '')} ${security.length === 0 ? 'No sign-in' : signedIn}`;
  });
  expect((await linesOf(page.locator('h3'))).sort()).toEqual(expected.sort());

  await page.locator('h3 button').evaluateAll((buttons) => {
    for (const button of buttons) button.click();
  });
  await expect.poll(() => page.locator('.reference-details').count()).toBe(expected.length);
  expect(await linesOf(page.locator('#getStatement h4'))).toContain('Response 200 text/csv');
  expect(await linesOf(page.locator('#streamNotifications h4'))).toContain('Response 200 text/event-stream');
  const widest = await page
    .locator('.reference-operations')
    .evaluateAll((lists) => Math.max(...lists.map((list) => list.scrollWidth - list.clientWidth)));
  expect([widest, errors]).toEqual([0, []]);
});

test('a failed load can be tried again, and the index, the filter and the back button lead the way', async () => {
  const { page, press, follow, sees } = await openPhone(
    site.url,
    {},
    { viewport: { width: 1280, height: 800 } },
  );
  await page.route('/openapi.json', (route) => route.abort(), { times: 1 });
  await page.goto('/docs');
  await sees('could not be loaded');
  await press('Try again');

  await follow(/^Passkeys/);
  await page.locator('#listPasskeys button').click();
  expect(page.url()).toBe(`${site.url}/docs#listPasskeys`);
  await page.getByLabel('Filter').fill('delete  COMMENTID');
  await page.getByText('1 operation', { exact: true }).waitFor();
  await page.locator('#deleteComment button').click();
  await page.getByLabel('Filter').fill('nothing like it');
  await sees('No operation matches');

  await page.goBack();
  await page.locator('#listPasskeys pre').waitFor();
  expect(Math.abs((await page.locator('#listPasskeys').boundingBox()).y)).toBeLessThan(50);
  expect(await page.locator('[aria-expanded=true]').count()).toBe(1);
});

test('the filter finds what an operation takes and gives, and says what matched', async () => {
  const { page } = await openPhone(site.url);
  await page.goto('/docs');
  for (const [filter, id, reason, otherId] of [
    ['Idempotency-Key', 'splitBill', 'Header idempotency-key', 'getMe'],
    ['phone_number', 'updateMe', 'Body field phoneNumber', 'splitBill'],
    ['timezone', 'getStatement', 'Query parameter timeZone', 'getMe'],
    ['post actor.displayName', 'createTransaction', 'Response field actor.displayName', 'getTransaction'],
    ['betweenUs', 'readFeed', 'Value betweenUs', 'getMe'],
    ['funds', 'answerRequest', 'Error code insufficient_funds', 'splitBill'],
    ['not_signed_in', 'getMe', 'Error code not_signed_in', 'beginSignUp'],
    ['retry-after', 'getMe', 'Response header Retry-After', 'checkHealth'],
  ]) {
    await page.getByLabel('Filter').fill(filter);
    await expect.poll(() => linesOf(page.locator(`#${id} [aria-label=Matches] li`))).toEqual([reason]);
    expect(await page.locator(`#${otherId}`).count(), filter).toBe(0);
  }
  expect(
    await page.locator('code, pre').evaluateAll((all) => all.filter(({ translate }) => translate)),
  ).toEqual([]);
  // Nearly all operations have an error code with this word.
  await page.getByLabel('Filter').fill('signed');
  await page.locator('#beginSigning').waitFor();
  expect(await page.locator('#listPasskeys').count()).toBe(0);
});
