// The README's pictures, of a newcomer to the demo.
import type { Page } from 'playwright-core';
import { shoot, withPhoneOnNewSite } from './studio.ts';

export const takeReadmePictures = (): Promise<void> =>
  withPhoneOnNewSite({ args: ['--demo'], deviceScaleFactor: 1.4 }, visitDemo);

async function visitDemo(page: Page): Promise<void> {
  await page.goto('/signup');
  await page.getByLabel('Username').fill('newcomer');
  await page.getByRole('button', { name: 'Create a passkey' }).click();
  const contact = page.getByRole('link', { name: 'Pay Mira' });
  await contact.waitFor();
  await page.getByRole('list', { name: 'Payments' }).waitFor();
  await shoot(page, 'home');

  await contact.click();
  await page.getByLabel('Amount').fill('12,50');
  await page.getByLabel('What is it for?').fill('Lunch 🍜');
  await page.getByRole('radio', { name: 'Friends' }).check();
  await page.getByRole('button', { name: 'Review' }).click();
  await page.getByRole('button', { name: 'Pay', disabled: false }).waitFor();
  await shoot(page, 'confirmation');

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('link', { name: 'Home' }).click();
  await page
    .getByRole('list', { name: 'Payments' })
    .getByRole('listitem')
    .nth(2)
    .evaluate((row) => row.scrollIntoView());
  await shoot(page, 'feed');
}
