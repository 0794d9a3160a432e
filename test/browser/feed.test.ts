import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { PATIENTLY, times } from '../support/waiting.ts';

const server = await startBuiltServer();
// The page also reads everything again every 20 seconds, which must not be what passes a test.
const BEFORE_POLLING = { timeout: 5000 };

test('the feed scrolls without end, keeps its place through back, and reads itself again in few requests', async () => {
  const { phone, me, other } = await withOther(server, 'reader');
  const { page } = phone;
  await page.goto('/healthz');
  await ok(other.pay(me, 1, { note: 'The first' }));
  await times(159, () => ok(other.pay(me, 1)));
  await page.goto('/');
  const rows = page.locator('.transaction');
  const scrollOn = async () => {
    await page.evaluate('scrollTo(0, document.body.scrollHeight)');
    return rows.count();
  };
  await expect.poll(scrollOn, PATIENTLY).toBe(160);

  await rows.nth(130).evaluate((row) => row.scrollIntoView({ block: 'center' }));
  await rows.nth(130).locator('.note').click({ force: true });
  await phone.sees('Payment complete');
  // The feed is still being read again when one of its rows is liked.
  const lastPage = /feed=friends.*lastTransactionID=36$/;
  const held = new Promise((resolve) => page.route(lastPage, resolve, { times: 1 }));
  await phone.follow('Back');
  const isInView = (row) =>
    row.getBoundingClientRect().top > 0 && row.getBoundingClientRect().top < innerHeight;
  await expect.poll(() => rows.nth(130).evaluate(isInView), PATIENTLY).toBe(true);
  expect(await rows.nth(130).locator(':focus').count()).toBe(1);
  const reading = await held;
  await Promise.all([page.waitForResponse(/like$/), rows.nth(130).locator('button.reaction').click()]);
  await Promise.all([page.waitForResponse(lastPage), reading.continue()]);

  const cursors = new Set();
  page.on('request', (request) => cursors.add(new URL(request.url()).searchParams.get('lastTransactionID')));
  await ok(other.pay(me, 1, { note: 'The latest' }));
  await page.getByText('The latest').waitFor(BEFORE_POLLING);
  expect([await rows.count(), await rows.last().innerText()]).toEqual([
    161,
    expect.stringContaining('The first'),
  ]);
  expect(await rows.nth(131).locator('button.reaction').getAttribute('aria-pressed')).toBe('true');
  expect([...cursors].filter((id) => id !== null && id % 100 === 37)).toEqual(['137', '37']);
  expect([...cursors].filter((id) => id !== null && id % 100 !== 37 && id % 100 !== 36)).toEqual([]);
});

test("a friend's payment shows live, and each tab has its own address and payments", async () => {
  const { phone, me, other } = await withOther(server, 'tabs');
  const { page } = phone;
  const third = await server.signUp('third');
  await ok(other.pay(me, 1, { note: 'Ours' }));
  await ok(other.relate(me, 'friend'));
  await phone.follow(/^Requests\s*1\s*waiting/);
  await phone.press('Accept friend');
  await phone.sees('No friend requests');
  await phone.follow('Home');
  const showsNotes = (...notes) =>
    expect.poll(() => page.locator('.note').allInnerTexts(), BEFORE_POLLING).toEqual(notes);
  await showsNotes('Ours');
  await ok(other.pay(third, 1, { note: 'Secret' }));
  await ok(other.pay(third, 1, { note: 'Theirs', audience: 'friends' }));
  await showsNotes('Theirs', 'Ours');

  await phone.follow('Just mine');
  await showsNotes('Ours');
  await phone.follow('other-tabs');
  await showsNotes('Theirs', 'Ours');
  await phone.follow('Between us');
  await page.reload();
  await showsNotes('Ours');
  await page.goBack();
  await showsNotes('Theirs', 'Ours');
  await page.goBack();
  await page.getByRole('link', { name: 'Just mine' }).and(page.locator('[aria-current]')).waitFor();

  // The badge counts a request for the viewer behind more than a page of their own.
  await ok(third.request(me, 1));
  const data = { targetID: other.id, amount: 1, note: 'Mine', action: 'request' };
  await times(25, () => page.request.post('/transactions', { data }));
  await page.reload();
  await phone.follow(/^Requests\s*1\s*waiting/);
  await showsNotes('test');
  await phone.follow('Sent');
  await showsNotes(...Array(25).fill('Mine'));
});

test('the wallet charts the balance, follows it live, and can be read with the keyboard', async () => {
  const { phone, me, other } = await withOther(server, 'saver');
  const { page } = phone;
  await ok(other.pay(me, 25));
  server.writeDatabase(`update ledger_transfers set created_at = created_at - 86400 * iif(kind = 'opening', 20, 10)
    where id in (select transfer_id from ledger_entries where account_id = ${me.id})`);
  await phone.follow(/open your wallet/);
  await phone.sees('Between ¤500.00 and ¤525.00');
  expect(await page.locator('.line').getAttribute('d')).toMatch(/^M0 92H50V8H98.5V8H100$/);
  await page.getByRole('slider', { name: 'Balance over time' }).press('Home');
  await phone.sees('¤500.00 on');
  await phone.follow('Week');
  await phone.sees('Nothing has come in or gone out');
  await ok(other.pay(me, 5));
  await phone.sees('Between ¤525.00 and ¤530.00');
  expect(phone.errors).toEqual([]);
});
