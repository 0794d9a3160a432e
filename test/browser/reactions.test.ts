import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';

const server = await startBuiltServer();

test.each(['blocker', 'blocked'])('the %s is offered nothing that a block has closed', async (role) => {
  const { phone, me, other } = await withOther(server, role);
  const { page } = phone;
  const { id } = await ok(other.pay(me, 1, { note: 'Tea' }));
  if (role === 'blocked') await ok(other.relate(me, 'blocked'));
  else await page.request.post(`/transactions/${id}/block`);
  const count = (kind: string, name: string | RegExp) => page.getByRole(kind, { name }).count();
  for (const path of ['/', '/?feed=user']) {
    await page.goto(path);
    await phone.item('Tea').waitFor();
    expect([await count('button', 'Like'), await count('link', 'Comments')]).toEqual([0, 0]);
  }
  await phone.goWithin(`/app/transactions/${id}`);
  await phone.sees('closed to new likes and comments');
  expect({
    like: await count('button', 'Like'),
    comment: await count('textbox', 'Add a comment'),
    block: await count('button', /^Block/),
    profile: await count('link', other.username),
  }).toEqual({ like: 0, comment: 0, block: Number(role === 'blocked'), profile: Number(role === 'blocker') });
});

test("a comment's notification opens a long thread with that comment in view", async () => {
  const { phone, me, other } = await withOther(server, 'reader');
  const { page } = phone;
  const payment = await ok(other.pay(me, 1));
  const comments = [];
  for (let n = 1; n <= 150; n++) comments.push((await ok(other.comment(payment, `Word ${n}.`))).comment);
  await phone.follow(/^Activity/);
  await phone.item('Word 140.').getByRole('link').click();
  await page.getByRole('list', { name: 'Comments' }).waitFor();
  const isOnTop = (row) => {
    const { x, y, width, height } = row.getBoundingClientRect();
    return row.contains(row.ownerDocument.elementFromPoint(x + width / 2, y + height / 2));
  };
  await expect.poll(() => phone.item('Word 140.').evaluate(isOnTop)).toBe(true);
  await phone.expectAccessibleInBothThemes();
  await phone.press('Show from the first comment');
  await phone.item('Word 1.').waitFor();

  // The same words, further on in the thread, must not pass for a comment that never arrived.
  await page.request.post(`/transactions/${payment.id}/comments`, { data: { text: 'Again' } });
  await page.route('**/comments', (route) => route.abort(), { times: 1 });
  await page.getByLabel('Add a comment').fill('Again');
  await phone.press('Post');
  await phone.sees('This has not gone through');
  await phone.press('Post');
  await expect.poll(() => phone.item('Again').count(), { timeout: 10_000 }).toBe(2);

  await ok(other.delete(`/transactions/${payment.id}/comments/${comments[139].id}`));
  await page.reload();
  await phone.sees('That comment is no longer here.');
});

test('Activity says what became of a request', async () => {
  const { phone, me, other } = await withOther(server, 'asked');
  await ok(other.request(me, 3, { note: 'Fare' }));
  await ok(other.delete('/me'));
  await phone.follow(/^Activity/);
  await phone.item('Fare').getByText('Cancelled when the account was deleted').waitFor();
});
