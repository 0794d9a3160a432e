import { expect, test } from 'vitest';
import { helpFor, settingsHelp } from '../../src/cli/help.ts';
import { readConfig, VARIABLES } from '../../src/cli/settings/config.ts';
import { findMisspellings } from '../../src/cli/settings/misspellings.ts';

test('the help lists each setting, but the text that follows wrong usage stays short', async () => {
  const help = await settingsHelp();
  expect(help).toContain(
    'SIGNUP (default: open)\n      Who may sign up.\n      It must be one of open, invite, closed.',
  );
  expect(help.match(/^ {2}[A-Z_]+ \(default/gm)).toHaveLength(VARIABLES.length);
  expect(helpFor('serve')).not.toContain('SIGNUP');
});

test('the help parts each form of a command from its meaning', () => {
  expect(helpFor('study')).toMatch(/study export ID \[FILE\] +Save/);
});

test('roots or a signer alone do not turn metadata on', () => {
  expect(readConfig({ METADATA_SIGNER: 'mds.example' }).app.metadata).toBeUndefined();
});

test.each([
  ['SIGN_UP', 'SIGNUP'],
  ['signup', 'SIGNUP'],
  ['ORIGINS', 'ORIGIN'],
  ['STARTING_BALENCE', 'STARTING_BALANCE'],
  ['DATABASE_URI', 'DATABASE_URL'],
])('%s in .env is taken for a misspelling of %s', (name, meant) => {
  expect(findMisspellings({ [name]: 'x' }, {})).toEqual([expect.stringMatching(`${name} .* ${meant}\\?$`)]);
});

test("other programs' variables draw no warning", () => {
  const envFile = { POSTGRES_PASSWORD: 'x', NODE_ENV: 'x', DATABASE_USER: 'x', HOME: 'x', SIGNUP: 'open' };
  const processEnv = { LOGLEVEL: 'x', DATABASE_URI: 'x', HOSTS: 'x', host: 'x', SIGNUPS: 'x', SIGN_UP: 'x' };
  expect(findMisspellings(envFile, processEnv)).toEqual([]);
});

test('a variable of the process draws a warning if it has exactly the letters of an unset setting', () => {
  expect(findMisspellings({}, { SIGN_UP: 'closed' })).toEqual([expect.stringContaining('mean SIGNUP?')]);
});
