// Steps of the browser tests that run a site from its first account on, as a guide in docs/ tells it.
import { expect } from 'vitest';
import { PATIENTLY } from './waiting.ts';

/** Goes from the set-up link to the first step, "Name your site". */
export async function becomeOrganiser(phone, setupCode: string, username: string) {
  await phone.page.goto(`/app/admin/setup#code=${setupCode}`);
  await phone.press('Create an account');
  await phone.page.getByLabel('Username').fill(username);
  await phone.press('Create a passkey');
  await phone.press('Become the organiser');
}

export async function openConsoleSection({ page }, name: string) {
  await page.getByRole('navigation', { name: 'Console' }).getByRole('link', { name }).click();
  await page.getByRole('heading', { name, level: 1 }).waitFor();
}

export async function passAudit(organiser) {
  const readAudit = async () => (await (await organiser.page.request.get('/admin/audit')).json()).audit;
  await openConsoleSection(organiser, 'Overview');
  await Promise.all([
    organiser.page.waitForResponse(
      (reply) => reply.request().method() === 'POST' && reply.url().endsWith('/audit') && reply.ok(),
    ),
    organiser.press('Run an audit'),
  ]);
  // The page goes on showing the last verdict while this audit runs.
  await expect.poll(async () => (await readAudit()).status, PATIENTLY).not.toBe('running');
  expect(await readAudit()).toMatchObject({ status: 'idle', result: { ok: true, failures: [] } });
  await organiser.sees('The books are right.');
}

/** On the home page, of the person's own account or a shared one. */
export const expectBalance = ({ page }, amount: string) =>
  page
    .getByRole('region', { name: /^(Your|The account's) balance$/ })
    .getByText(amount, { exact: true })
    .first()
    .waitFor();

export async function openSharedAccount(phone, name: string, username: string) {
  await phone.openSection('Shared accounts');
  await phone.press('Open a shared account');
  await phone.page.getByLabel('Name', { exact: true }).fill(name);
  await phone.page.getByLabel('Its username').fill(username);
  await phone.press('Open it');
  await phone.sees('You are an owner.');
}
