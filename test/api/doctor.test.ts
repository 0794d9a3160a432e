import { expect, test, vi } from 'vitest';
import { checkDatabase } from '../../src/cli/doctor/database.ts';
import { readConfig } from '../../src/cli/settings/config.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();

test("the doctor reads the schema, and compares the clock with a database server's, or else with the ledger", async () => {
  const examine = () => checkDatabase(readConfig({ DATABASE_URL: site.databaseUrl }));
  const clockOf = (findings) => findings.find(({ check }) => check === 'clock')?.status;
  const hasOwnClock = site.kind !== 'sqlite';
  const findings = await examine();
  expect(findings[0]).toMatchObject({ check: 'database', status: 'ok' });
  expect(clockOf(findings)).toBe('ok');
  passSeconds(600);
  expect(clockOf(await examine())).toBe(hasOwnClock ? 'failed' : 'ok');
  await site.signUp();
  vi.useRealTimers();
  expect(clockOf(await examine())).toBe(hasOwnClock ? 'ok' : 'warning');
});
