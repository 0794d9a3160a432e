import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { launchChromium } from '../../test/support/chromium.ts';
import { startProcess, stopProcess } from '../../test/support/processes.ts';
import { freePort } from '../free-port.ts';

interface Scene {
  args?: string[];
  env?: Record<string, string>;
  deviceScaleFactor: number;
}

/** Serves a new site for as long as `use` takes, and gives it a phone that can make passkeys. */
export async function withPhoneOnNewSite(
  { args = [], env, deviceScaleFactor }: Scene,
  use: (page: Page, url: string) => Promise<void>,
): Promise<void> {
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'tessera-')), await freePort()];
  const url = `http://localhost:${port}`;
  const command = [resolve('dist/cli/main.js'), 'serve', ...args];
  const server = await startProcess(process.execPath, command, 'is running', {
    cwd: folder,
    env: { ...env, PORT: String(port) },
  });
  try {
    const browser = await launchChromium();
    try {
      const viewport = { width: 375, height: 760 };
      const page = await browser.newPage({ baseURL: url, locale: 'en-US', viewport, deviceScaleFactor });
      await addAuthenticator(page);
      await use(page, url);
    } finally {
      await browser.close();
    }
  } finally {
    await stopProcess(server.child);
    rmSync(folder, { recursive: true });
  }
}

export async function addAuthenticator(page: Page): Promise<void> {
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
}

export const press = (within: Page | Locator, name: string | RegExp): Promise<void> =>
  within.getByRole('button', { name, exact: true }).click();
export const follow = (page: Page, name: string | RegExp): Promise<void> =>
  page.getByRole('link', { name, exact: true }).click();
export const scrollTo = (part: Locator): Promise<void> =>
  part.evaluate((element) => element.scrollIntoView());

export async function shoot(page: Page, name: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.screenshot({ path: `docs/screenshots/${name}.png`, animations: 'disabled' });
}
