// `npm run screenshots`: takes the README's pictures from a new demo. They show this machine's fonts.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { launchChromium } from '../test/support/chromium.ts';
import { startProcess, stopProcess } from '../test/support/processes.ts';
import { freePort } from './free-port.ts';

async function signUp(page: Page): Promise<void> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  await page.goto('/signup');
  await page.getByLabel('Username').fill('newcomer');
  await page.getByRole('button', { name: 'Create a passkey' }).click();
}

async function takePictures(page: Page): Promise<void> {
  async function shoot(name: string): Promise<void> {
    await page.mouse.move(0, 0);
    await page.screenshot({ path: `docs/screenshots/${name}.png` });
  }
  const contact = page.getByRole('link', { name: 'Pay Mira' });
  await contact.waitFor();
  await page.getByRole('list', { name: 'Payments' }).waitFor();
  await shoot('home');

  await contact.click();
  await page.getByLabel('Amount').fill('12,50');
  await page.getByLabel('What is it for?').fill('Lunch 🍜');
  await page.getByRole('radio', { name: 'Friends' }).check();
  await page.getByRole('button', { name: 'Review' }).click();
  await page.getByRole('button', { name: 'Pay', disabled: false }).waitFor();
  await shoot('confirmation');

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('link', { name: 'Home' }).click();
  await page
    .getByRole('listitem')
    .nth(2)
    .evaluate((row) => row.scrollIntoView());
  await shoot('feed');
}

const [folder, port] = [mkdtempSync(join(tmpdir(), 'tessera-')), await freePort()];
const command = [resolve('dist/cli/main.js'), 'serve', '--demo'];
const server = await startProcess(process.execPath, command, 'is running', {
  cwd: folder,
  env: { PORT: String(port) },
});
try {
  const browser = await launchChromium();
  const page = await browser.newPage({
    baseURL: `http://localhost:${port}`,
    locale: 'en-US',
    viewport: { width: 375, height: 760 },
    deviceScaleFactor: 1.4,
  });
  await signUp(page)
    .then(() => takePictures(page))
    .finally(() => browser.close());
} finally {
  await stopProcess(server.child);
  rmSync(folder, { recursive: true });
}
