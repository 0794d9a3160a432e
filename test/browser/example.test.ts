import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { openPhone } from '../support/browser.ts';
import { startProcess, stopProcess } from '../support/processes.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';

const EXAMPLE = resolve('examples/accounts.ts');

test('the example app, on the built package, signs someone up and in within 30 lines', async () => {
  expect(readFileSync(EXAMPLE, 'utf8').trimEnd().split('\n').length).toBeLessThanOrEqual(30);
  const port = await freePort();
  const { child } = await startProcess(
    process.execPath,
    [resolve('node_modules/tsx/dist/cli.mjs'), EXAMPLE],
    'is running',
    {
      cwd: scratchFolder(),
      env: { PORT: port },
    },
  );
  atEnd(() => stopProcess(child));
  const phone = await openPhone(`http://localhost:${port}`);
  await phone.page.goto('/');
  await phone.page.getByLabel('Username').fill('ada');
  await phone.press('Sign up');
  await phone.sees('Hi, ada');

  await phone.page.context().clearCookies();
  expect((await phone.page.goto('/hi')).status()).toBe(401);
  await phone.page.goto('/');
  await phone.press('Sign in');
  await phone.sees('Hi, ada');
});
