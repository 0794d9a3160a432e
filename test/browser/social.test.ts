import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok, refused } from '../support/caller.ts';
import { englishIn } from '../support/languages.ts';
import { PATIENTLY } from '../support/waiting.ts';

const server = await startBuiltServer();
// The page also reads everything again every 20 seconds, which must not be what passes a test.
const BEFORE_POLLING = { timeout: 5000 };

test('a payment through another server shows without a reload, also after a restart, until the sign-in ends', async () => {
  const elsewhere = await startBuiltServer({ DATABASE_URL: `sqlite:${server.folder}/data/tessera.db` });
  const { phone, me, other } = await withOther(server, 'live');
  other.url = elsewhere.url;
  await phone.page.waitForLoadState('networkidle');
  await ok(other.pay(me, 5, { note: 'Surprise' }));
  for (const text of ['Surprise', '¤505.00']) await phone.page.getByText(text).waitFor(BEFORE_POLLING);

  await server.restart('SIGKILL');
  await ok(other.request(me, 2, { note: 'Change' }));
  await phone.page.getByRole('link', { name: /^Activity\s*2\s*waiting/ }).click();
  await phone.sees('other-live asked you for ¤2.00');
  await phone.page.getByRole('link', { name: 'Activity', exact: true }).waitFor();
  expect(await phone.page.getByText('New', { exact: true }).count()).toBe(2);

  await phone.answerPrompts(false);
  server.writeDatabase(`delete from sessions where user_id = ${me.id}`);
  await phone.page.waitForURL(/\/login/, BEFORE_POLLING);
});

test('news that comes during a slow first load shows, and what was unread stays marked on older pages', async () => {
  const { phone, me, other } = await withOther(server, 'slow');
  const payMeanwhile = async (route) => {
    const response = await route.fetch();
    for (let n = 1; n <= 27; n++) await ok(other.pay(me, 1, { note: `Note ${n}.` }));
    await phone.page.getByRole('link', { name: /^Activity\s*9\+/ }).waitFor();
    await phone.sees('¤527.00');
    await route.fulfill({ response });
  };
  await phone.page.route(/\/transactions\?feed=friends/, payMeanwhile, { times: 1 });
  await phone.page.reload();
  await phone.page.getByText('Note 27.').waitFor({ timeout: 10_000 });
  await phone.follow(/^Activity/);
  await phone.page.getByRole('link', { name: 'Activity', exact: true }).waitFor();
  await phone.item('Note 3.').scrollIntoViewIfNeeded();
  await phone.item('Note 1.').getByText('New').waitFor();
});

test('a button that the other party moves under a finger takes no tap', async () => {
  const { phone, me, other } = await withOther(server, 'wary');
  const request = await ok(other.request(me, 40, { audience: 'public' }));
  await phone.page.goto(`/app/transactions/${request.id}`);
  await phone.page.getByRole('button', { name: 'Approve and pay', disabled: false }).waitFor();
  const tapOnceMoved = phone.page.evaluate(`new Promise(function look(done) {
    if (document.querySelector('.segments')) return requestAnimationFrame(() => look(done));
    done(document.querySelector('.button.primary').click());
  })`);
  await ok(other.narrow(request, 'private'));
  await ok(other.post(`/transactions/${request.id}/remind`));
  await tapOnceMoved;
  await phone.confirm(`Block @${other.username}`);
  await phone.sees('Request cancelled');
  expect(await other.balance()).toBe(500);
});

test('liking, commenting, narrowing and blocking', async () => {
  const { phone, me, other } = await withOther(server, 'chatty');
  const payment = await ok(other.pay(me, 1, { note: 'Tea', audience: 'public' }));
  const second = await ok(other.pay(me, 1, { note: 'Cake', audience: 'public' }));
  const seen = ({ id }) => ok(other.get(`/transactions/${id}`));
  await phone.page.goto(`/app/transactions/${payment.id}`);
  await phone.press('Like');
  await phone.page.getByLabel('Add a comment').fill('Thanks!');
  await phone.press('Post');
  await phone.item('Thanks!').waitFor();
  await ok(other.comment(payment, 'Rude'));
  await phone.item('Rude').waitFor(BEFORE_POLLING);
  await phone.pressIn('Rude', 'Delete');
  await phone.confirm('Make it friends-only');
  await expect
    .poll(() => seen(payment), PATIENTLY)
    .toMatchObject({ likesCount: 1, commentsCount: 1, audience: 'friends' });

  await phone.openSection('Privacy and limit');
  await phone.confirm('Make all private');
  await phone.sees('2 were narrowed.');
  expect((await seen(second)).audience).toBe('private');

  await phone.page.goto(`/app/people/${other.id}`);
  await phone.confirm('Block');
  await phone.sees('You have blocked them');
  await refused(other.pay(me, 1), 404, 'user_not_found', 'targetID');
  await phone.openSection('Blocked people');
  await phone.press('Unblock');
  await phone.sees('You have blocked nobody');
  await ok(other.pay(me, 1));
  expect(phone.errors).toEqual([]);
});

test('splitting a bill, reminding, and a statement in the local style', async () => {
  const { phone, me, other } = await withOther(server, 'host', {
    ...englishIn('de-DE', server.url),
    timezoneId: 'Europe/Berlin',
  });
  const [guest, blocker] = [await server.signUp('guest'), await server.signUp('sulky')];
  await phone.follow('Split');
  await phone.fillPayment('10', 'Pizza');
  for (const { username } of [other, guest, blocker]) {
    await phone.page.getByLabel('Find people').fill(username);
    await phone.press(`Add @${username}`);
  }
  await ok(blocker.relate(me, 'blocked'));
  await phone.press('Review');
  await phone.press('Send 3 requests');
  await phone.sees('@sulky cannot be asked, so nobody was.');
  await phone.follow('Back');
  await phone.press('Remove @sulky');
  await phone.sees('¤3,34');
  await phone.page.getByRole('radio', { name: 'Unequally' }).check();
  for (const [name, share] of Object.entries({ host: '2', 'other-host': '4,5', guest: '3' }))
    await phone.page.getByLabel(`Share of @${name}`).fill(share);
  await phone.press('Review');
  await phone.sees('The shares must add up to the amount: ¤0,50 left to share.');
  await phone.page.getByLabel('Share of @guest').fill('3,5');
  await phone.press('Review');
  await phone.press('Send 2 requests');

  await phone.item('@guest').getByText('Waiting').click();
  await phone.press('Send a reminder');
  await phone.sees('Reminded just now');
  const [{ type, transaction }] = await guest.notifications();
  expect([type, transaction.amount]).toEqual(['request_reminder', 3.5]);
  await ok(guest.answer(transaction, 'approve'));
  await phone.page.getByText('Payment complete').waitFor(BEFORE_POLLING);

  await phone.goWithin('/app/account/statement');
  expect(await phone.download('Download statement')).toEqual({
    name: 'statement.csv',
    text: expect.stringContaining(';request;guest;guest;Pizza;3,50;503,50;private;no\r\n'),
  });
});
