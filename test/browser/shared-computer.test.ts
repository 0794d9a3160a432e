import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { phoneAndLaptop, turnOffAutofill } from '../support/own-devices.ts';
import { PATIENTLY } from '../support/waiting.ts';

const CHOICE = 'This is a shared computer';
const IDLE = 'it was idle for 15 minutes';
const NEWEST = 'id = (select max(id) from sessions)';
const server = await startBuiltServer();
const payee = await server.signUp('payee');

const secondsLeft = () =>
  server.readDatabase(`select expires_at - unixepoch() from sessions where ${NEWEST}`);
const ageSignIn = (seconds: number) =>
  server.writeDatabase(
    `update sessions set expires_at = expires_at - ${seconds}, last_used_at = last_used_at - ${seconds} where ${NEWEST}`,
  );
const cookieExpiryOf = async ({ page }) =>
  (await page.context().cookies()).find(({ name }) => name === 'tessera_session').expires;
const deadlineIn = async (page) =>
  Number(await page.evaluate("Object.entries(localStorage).find(([key]) => key.endsWith('ends at'))?.[1]"));
const tracesIn = (page) =>
  page.evaluate(
    'JSON.stringify([location.href, history.state, sessionStorage, localStorage, document.title, document.body.innerText])',
  );

async function signUpShared(username: string) {
  const computer = await openPhone(server.url);
  await turnOffAutofill(computer);
  await computer.page.clock.install();
  await computer.page.goto('/signup');
  await computer.page.getByLabel('Username').fill(username);
  await computer.page.getByLabel(CHOICE).check();
  await computer.sees('choose your own phone or a security key');
  await Promise.all([computer.page.waitForResponse('/me/keep-alive'), computer.press('Create a passkey')]);
  await computer.sees(`Balance of @${username}`);
  return computer;
}

/** Leaves a draft, an unfinished attempt and a search behind, in the tab's storage and its history. */
async function leaveTraces(computer) {
  await computer.goWithin('/app/wallet?q=secret');
  await computer.page.reload();
  await computer.page.getByRole('heading', { name: 'Wallet', level: 1 }).waitFor();
  await computer.page.goto(`/app/pay/${payee.id}`);
  await computer.reviewPayment('12.34', 'secret gift');
  await computer.page.route('/transactions', (route) => route.abort());
  await computer.page.getByRole('button', { name: /^Pay / }).click();
  await computer.sees('Try again');
  expect(await computer.page.evaluate('JSON.stringify(sessionStorage)')).toContain('secret gift');
}

async function expectNoTracesBehind({ page }, username: string) {
  for (let step = 0; step < 4; step++) {
    await page.getByRole('heading', { name: /^(Tessera|Welcome back)$/ }).waitFor();
    expect(await tracesIn(page)).not.toMatch(new RegExp(`secret|12\\.34|/app/|%2Fapp|${username}`));
    await page.goBack();
  }
}

test('an idle page polls without keeping its sign-in, while typing keeps it', async () => {
  const computer = await signUpShared('typist');
  const { page } = computer;
  expect(await cookieExpiryOf(computer)).toBe(-1);
  await computer.goWithin(`/app/pay/${payee.id}`);
  await page.getByLabel('Amount').waitFor();
  // The page counts from an answer's arrival, so none may be on its way when the clocks jump. After a poll, none is.
  const firstDeadline = await deadlineIn(page);
  await page.clock.fastForward('00:40');
  await expect.poll(() => deadlineIn(page), PATIENTLY).toBeGreaterThan(firstDeadline + 30_000);
  ageSignIn(845);
  await Promise.all([page.waitForResponse('/me'), page.clock.fastForward(845_000)]);
  await computer.sees('Still there?');
  expect(secondsLeft()).toBeLessThanOrEqual(55);

  await page.keyboard.press('1');
  await page.getByText('Still there?').waitFor({ state: 'detached' });
  expect(secondsLeft()).toBeGreaterThan(850);
});

test('after sleep and with no connection, every tab clears itself, and Back shows nothing', async () => {
  const computer = await signUpShared('sleeper');
  const { page } = computer;
  const other = await page.context().newPage();
  await other.goto('/app/split');
  await other.getByLabel('What is it for?').fill('secret dinner');
  await leaveTraces(computer);

  await page.context().setOffline(true);
  ageSignIn(901);
  // No timer runs early: the clock has simply moved, as it has when a lid is opened.
  await page.clock.setSystemTime(Date.now() + 16 * 60_000);
  for (const tab of [page, other]) {
    await tab.getByRole('heading', { name: 'Signed out' }).waitFor();
    expect(await tracesIn(tab)).not.toMatch(/secret|sleeper|\/app\//);
  }
  await computer.expectAccessibleInBothThemes();

  await page.context().setOffline(false);
  await page.getByRole('alert').getByText(IDLE).waitFor();
  expect(await page.getByLabel(CHOICE).isChecked()).toBe(true);
  await expectNoTracesBehind(computer, 'sleeper');
});

test('signing out is on every page, says when it fails, and leaves nothing', async () => {
  const computer = await signUpShared('leaver');
  await leaveTraces(computer);
  const refusal = { status: 429, json: { error: 'Too many calls.', code: 'rate_limited' } };
  await computer.page.route('/logout', (route) => route.fulfill(refusal), { times: 1 });
  await computer.press('Sign out');
  await computer.sees('Too many calls.');
  await computer.expectAccessibleInBothThemes();
  await computer.press('Sign out');
  await expectNoTracesBehind(computer, 'leaver');
});

test('a tab that is restored after the browser was closed shows nothing, and a new link still leads on', async () => {
  const computer = await signUpShared('closer');
  await leaveTraces(computer);
  await computer.page.context().clearCookies();
  await computer.page.reload();
  await expectNoTracesBehind(computer, 'closer');
  await computer.page.goto(`/app/pay/${payee.id}?amount=5`);
  await computer.press('Sign in with a passkey');
  await computer.page.waitForURL(`/app/pay/${payee.id}?amount=5`);
});

test('the choice holds for autofill, and a sign-in that is ended elsewhere offers no way back', async () => {
  const { phone: computer, laptop } = await phoneAndLaptop(server, 'filler');
  const { page } = computer;
  await computer.signOut();
  // The virtual authenticator would accept the first offer at once.
  await page.route('/login/public-key/challenge', (route) => route.abort(), { times: 1 });
  await Promise.all([
    page.waitForEvent('requestfailed', (request) => request.url().endsWith('/challenge')),
    computer.follow('Sign in'),
  ]);
  await page.getByLabel(CHOICE).click();
  await computer.openSection('Sign-ins');
  await computer.item('This one').getByText('Shared computer').waitFor();
  expect(await cookieExpiryOf(computer)).toBe(-1);

  await turnOffAutofill(computer);
  await ok(laptop.delete(`/me/sessions/${(await laptop.sessions())[0].id}`));
  await page.getByRole('alert').getByText('signed out from another device').waitFor();
  await expect.poll(() => page.url(), PATIENTLY).toBe(`${server.url}/login`);
});

test('a site that makes every sign-in shared says so, in place of the choice', async () => {
  const computer = await openPhone((await startBuiltServer({ SHARED_DEVICES: 'on' })).url);
  await turnOffAutofill(computer);
  for (const path of ['/login', '/recovery', '/signup']) {
    await computer.page.goto(path);
    await computer.sees('This site treats every computer as shared');
    expect(await computer.page.getByLabel(CHOICE).count()).toBe(0);
  }
  await computer.signUp('pupil');
  await computer.page.getByRole('button', { name: 'Sign out' }).waitFor();
});
