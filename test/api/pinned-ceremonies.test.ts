// What ceremonies ask of the database for someone who takes part in no study, while one is running.
// A feature that adds a statement here slows everyone, so think twice.
import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { outlineOf, statementsOf } from '../support/statements.ts';
import { createStudy, joinAndSignUp } from '../support/studies.ts';

const site = await startSite();
const participant = await joinAndSignUp(site, await createStudy(await signUpStaff(site)));

// MySQL asks how far apart new ids are, and SQLite takes more inserts for the search terms of a longer name.
const VARYING = ['select ids', 'insert search_terms'];
const pinnedOf = async (work) => (await outlineOf(work)).filter((statement) => !VARYING.includes(statement));

test('a sign-up', async () => {
  const visitor = site.visitor();
  const signUp = async () =>
    ok(visitor.finish(visitor.device.register(await visitor.signUpOptions(uniqueName()))));
  expect(await pinnedOf(signUp)).toEqual([
    'delete challenges',
    'delete search_terms',
    'insert challenges',
    'insert ledger_accounts',
    'insert ledger_entries',
    'insert ledger_hours',
    'insert ledger_transfers',
    'insert passkeys',
    'insert profiles',
    'insert security_events',
    'insert sessions',
    'insert users',
    'select challenges',
    'select sessions',
    'select site_settings',
    'select site_settings',
    'select site_settings',
    'select users',
    'select users',
    'update ledger_accounts',
    'update profiles',
  ]);
});

test('a sign-in', async () => {
  const elsewhere = site.elsewhere(await site.signUp());
  expect(await pinnedOf(() => ok(elsewhere.signIn()))).toEqual([
    'delete challenges',
    'insert challenges',
    'insert security_events',
    'insert sessions',
    'select challenges',
    'select passkeys',
    'select passkeys',
    'select sessions',
    'select site_settings',
    'select users',
    'select users',
    'update passkeys',
    'update users',
  ]);
});

test('nothing else that they do reads a study, even if they pay a participant', async () => {
  const member = await site.signUp();
  const statements = await statementsOf(async () => {
    await ok(member.get('/site'));
    await ok(member.reauthenticate());
    await ok(member.addPasskey());
    await ok(member.paySigned(participant, 1));
    expect((await member.paySigned(participant, 1_000_000)).body.code).toBe('insufficient_funds');
    const [code] = await member.recoveryCodes();
    await ok(member.recover(code));
    await ok(member.addPasskey());
  });
  expect(statements.map(({ sql }) => sql).filter((sql) => /\bstud(y_|ies)/.test(sql))).toEqual([]);
});
