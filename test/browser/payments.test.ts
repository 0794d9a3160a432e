import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { englishIn } from '../support/languages.ts';
import { openSqliteFile } from '../support/sqlite-file.ts';

const server = await startBuiltServer();

const twoPeople = (name, contextOptions?) => withOther(server, name, contextOptions);

test('a request can be denied, cancelled, or approved for a narrower audience', async () => {
  const { phone, me, other } = await twoPeople('answers');
  await ok(other.request(me, 900));
  await phone.page.goto('/app/requests');
  await phone.follow('Review');
  await phone.press('Approve and pay ¤900.00');
  await phone.sees('Your balance of ¤500.00 does not cover ¤900.00.');
  await phone.press('Deny');
  await phone.sees('Request denied');

  await phone.page.goto(`/app/request/${other.id}`);
  await phone.reviewPayment('3', 'Never mind');
  await phone.press('Request ¤3.00');
  await phone.press('Cancel request');
  await phone.sees('Request cancelled');

  const { id } = await ok(other.request(me, 4, { audience: 'public' }));
  await phone.page.goto(`/app/transactions/${id}`);
  await phone.page.getByRole('radio', { name: 'Private' }).check();
  await phone.press('Approve and pay ¤4.00');
  await phone.sees('Payment complete');
  expect(await ok(other.get(`/transactions/${id}`))).toMatchObject({ audience: 'private', balance: 504 });
});

test('a lost answer never pays twice, and the page finds out that it went through, even after a reload', async () => {
  const { phone, other } = await twoPeople('careful');
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('120', 'Rent');
  let sent = 0;
  await phone.page.route('/transactions', async (route) => {
    sent += 1;
    await route.fetch();
    await route.abort();
  });
  await phone.page.route('/transactions/outcome', (route) => route.abort());
  await phone.press('Pay ¤120.00');
  await phone.sees('may or may not have gone through');
  // Also from the form's own address.
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.press('Try again');
  await phone.sees('The server could not be reached. This may or may not');
  await phone.page.unroute('/transactions/outcome');
  await phone.sees('Payment complete');
  expect([sent, await other.balance()]).toEqual([2, 620]);
});

test('after one is given up, only one of it and the next goes through, and a later link is not taken for it', async () => {
  const { phone, other } = await twoPeople('restless');
  const { page } = phone;
  const held = [];
  const holdNext = () =>
    page.route(
      '/transactions',
      (route) => {
        held.push(route.request());
        return route.abort();
      },
      { times: 1 },
    );
  const deliverHeld = () => page.request.fetch(held.pop());
  async function payAndGiveUp(amount: string) {
    await phone.goWithin(`/app/pay/${other.id}`);
    await phone.reviewPayment(amount, 'Given up');
    await holdNext();
    await phone.press(`Pay ¤${amount}`);
    await phone.sees('has not gone through so far');
    expect(await page.locator(':focus').innerText()).toBe('Try again');
    await phone.press('Leave it and start a new one');
    await phone.sees('may still go through');
  }

  await payAndGiveUp('1.00');
  await phone.reviewPayment('3', 'Refused');
  await page.route(
    '/transactions',
    (route) => route.fulfill({ status: 400, json: { error: 'Not this one.' } }),
    { times: 1 },
  );
  await phone.press('Pay ¤3.00');
  await phone.sees('Not this one.');
  await phone.follow('Back');
  await phone.reviewPayment('2', 'Instead');
  await phone.press('Pay ¤2.00');
  await phone.sees('Payment complete');
  expect((await deliverHeld()).status()).toBe(409);

  await payAndGiveUp('10.00');
  await page.route('/transactions/outcome', (route) => route.abort());
  await deliverHeld();
  await phone.reviewPayment('20', 'As well');
  await phone.press('Pay ¤20.00');
  await phone.sees('This was not sent, because the earlier one went through');
  await page.unroute('/transactions/outcome');
  await phone.sees('What you sent earlier went through.');
  expect(await other.balance()).toBe(512);
  await holdNext();
  await phone.press('Pay ¤20.00');
  await phone.sees('has not gone through so far');

  await phone.follow('Home');
  await deliverHeld();
  await page.goto(`/app/pay/${other.id}?amount=20&note=Another`);
  await phone.sees('What you sent earlier went through.');
  expect([await page.getByLabel('What is it for?').inputValue(), await other.balance()]).toEqual([
    'Another',
    532,
  ]);
});

test('a double tap, the back button and a copied confirmation each pay nothing more', async () => {
  const { phone, other } = await twoPeople('eager');
  const { page } = phone;
  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.fillPayment('7', 'Cake');
  // The second tap of one on "Review" lands as soon as there is something to land on.
  const secondTap = page.evaluate(`new Promise(function look(done) {
    const pay = document.querySelector('[aria-label=Summary] .primary:not([data-disabled])');
    pay ? done(pay.click()) : requestAnimationFrame(() => look(done));
  })`);
  await phone.press('Review');
  await secondTap;
  await page.reload();
  await phone.sees('Confirm payment');
  expect(await other.balance()).toBe(500);

  const confirmation = await page.evaluate(() => [history.state, '', location.href]);
  await page.getByRole('button', { name: 'Pay ¤7.00' }).dblclick();
  await phone.sees('Payment complete');
  await page.goBack();
  await phone.sees('What you sent earlier went through.');
  expect(await page.getByLabel('Amount').inputValue()).toBe('');
  await page.evaluate((entry) => history.pushState(...entry), confirmation);
  await phone.sees('Payment complete');

  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('8', 'Cake');
  await page.getByRole('button', { name: 'Pay ¤8.00', disabled: false }).waitFor();
  await page.request.post('/transactions', {
    data: { targetID: other.id, amount: 8, note: 'From another tab' },
  });
  await phone.sees('You already paid them this amount just now.');
  expect(await other.balance()).toBe(515);
});

test('a stranger is warned of until the first payment to them, and a recent contact then takes four taps', async () => {
  const { phone, me, other } = await twoPeople('tapper', {
    ...englishIn('de-DE', server.url),
    hasTouch: true,
  });
  const { page } = phone;
  const warning = page.getByText('This is your first payment to @other-tapper, who is not your friend.');
  await ok(other.put('/me', { firstName: 'Olive' }));
  await ok(other.pay(me, 0.01));
  await phone.goWithin(`/app/transactions/${(await ok(other.request(me, 2))).id}`);
  await warning.waitFor();

  await phone.goWithin(`/app/pay/${other.id}`);
  await phone.reviewPayment('1.200', 'Miete');
  await phone.sees('Which do you mean?');
  await phone.press('¤1.200,00');
  await phone.press('Review');
  await phone.sees('Your balance of ¤500,01 does not cover ¤1.200,00.');
  await page.getByRole('radio', { name: 'Friends' }).check();
  await phone.reviewPayment('¤ 12,50', 'Miete');
  await warning.waitFor();
  const summary = page.getByRole('region', { name: 'Summary' });
  expect(await summary.innerText()).toMatch(/^Olive\s+@other-tapper\s+¤12,50\s+Miete\s+Friends\s/);
  expect(await summary.locator('.avatar').isVisible()).toBe(true);
  await phone.press('Pay ¤12,50');
  await phone.sees('Payment complete');
  await phone.follow('Home');

  await page.getByRole('link', { name: 'Pay Olive @other-tapper' }).tap();
  await page.keyboard.type('3');
  await page.getByLabel('What is it for?').tap();
  await page.keyboard.type('Tee');
  await page.getByRole('button', { name: 'Review' }).tap();
  const pay = page.getByRole('button', { name: 'Pay ¤3,00', disabled: false });
  await pay.waitFor();
  expect(await page.getByRole('note').count()).toBe(0);
  await pay.tap();
  await phone.sees('Payment complete');
  expect([await other.balance(), phone.errors]).toEqual([515.49, []]);
});

test('a payment that the database cannot take says so in plain words, and goes through on a second try', async () => {
  const { phone, other } = await twoPeople('patient');
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.reviewPayment('5', 'Later');
  const holder = openSqliteFile(join(server.folder, 'data/tessera.db'));
  holder.exec('begin immediate');
  await phone.press('Pay ¤5.00');
  await phone.sees('The database is busy with other work. This has not gone through so far.');
  holder.close();
  await phone.press('Try again');
  await phone.sees('Payment complete');
  expect(await other.balance()).toBe(505);
});

test('a form left open does not pay from an account that has signed in since', async () => {
  const { phone, other } = await twoPeople('first');
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.reviewPayment('77', 'Stale');
  await phone.page.waitForLoadState('networkidle');
  const second = await server.signUp('second');
  const [, value] = second.jar.header.cookie.match(/tessera_session=([\w-]+)/);
  await phone.page.context().addCookies([{ name: 'tessera_session', value, url: server.url }]);

  const answer = phone.page.waitForResponse('/transactions');
  await phone.press('Pay ¤77.00');
  expect((await (await answer).json()).code).toBe('account_changed');
  expect(await other.balance()).toBe(500);
  await phone.follow('Home');
  await phone.sees('Balance of @second');
});

test('removing a friend asks first', async () => {
  const { phone, me, other } = await twoPeople('loyal');
  await ok(other.relate(me, 'friend'));
  await phone.page.goto(`/app/people/${other.id}`);
  await phone.press('Accept friend');
  await phone.press('Remove friend');
  await phone.expectAccessible();
  await phone.answer('Cancel');
  expect((await other.me()).friendsCount).toBe(1);
  await phone.confirm('Remove friend');
  await phone.sees('0 friends');
});

test('a request beyond the cap is refused with no doubt about its outcome', async () => {
  const { phone, other } = await twoPeople('capped');
  const refusal = 'You can have at most 200 requests pending to one person.';
  await phone.page.goto(`/app/people/${other.id}`);
  await phone.follow('Request');
  await phone.page.evaluate(async (targetID) => {
    const body = JSON.stringify({ targetID, amount: 1, note: 'Tea', action: 'request' });
    for (let n = 0; n < 200; n++) await fetch('/transactions', { method: 'POST', body });
  }, other.id);
  await phone.reviewPayment('1', 'One too many');
  await phone.press('Request ¤1.00');
  await phone.sees(refusal);
  expect(await phone.page.getByText('Trying again is safe').count()).toBe(0);
});
