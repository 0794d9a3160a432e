import { expect, test } from 'vitest';
import { MAX_SUPPLY_HUNDREDTHS } from '../../src/ledger/transfers.ts';
import { ok, refused } from '../support/caller.ts';
import { queueOn, setSuspended } from '../support/commands.ts';
import { operatorOf } from '../support/operator.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const operator = operatorOf(site.databaseUrl);
const give = (ids, amount, note = 'Prize') => queueOn(site.database).grant(ids, amount, note);

test('a suspension ends every sign-in, and refuses passkeys and recovery codes until it is lifted', async () => {
  const [person, friend] = await site.signUpMany(2);
  const [code] = await person.recoveryCodes();
  const begun = site.elsewhere(person);
  const assertion = person.device.authenticate(await begun.signInOptions());
  expect(await operator.json('users', 'suspend', `@${person.username.toUpperCase()}`)).toMatchObject({
    changed: true,
    signInsEnded: 1,
  });

  await refused(person.pay(friend, 1), 401, 'not_signed_in');
  await refused(begun.finish(assertion), 401, 'account_suspended');
  await refused(site.visitor().recover(code, person.username), 401, 'account_suspended');
  await ok(friend.pay(person, 2));
  expect(await operator.json('users', 'list', '--suspended')).toEqual({
    users: [
      {
        id: person.id,
        username: person.username,
        displayName: person.username,
        balance: 502,
        passkeysCount: 1,
        role: 'member',
        dateCreated: expect.any(Number),
        dateLastSignIn: expect.any(Number),
        dateSuspended: expect.any(Number),
      },
    ],
  });

  await setSuspended(site, person, false);
  await refused(person.get('/me'), 401, 'not_signed_in');
  await refused(begun.finish(assertion), 401, 'unknown_challenge');
  await ok(person.signIn());
  await ok(site.visitor().recover(code, person.username));
  const log = (await person.events()).map(({ type, reason }) => `${type} ${reason}`).reverse();
  expect(log.slice(2, 6)).toEqual([
    'account_suspended null',
    'sign_in account_suspended',
    'recovery_code_used account_suspended',
    'account_restored null',
  ]);
});

test('only the holder of a passkey or a code learns of a suspension', async () => {
  const person = await site.signUp();
  await setSuspended(site, person, true);
  await refused(person.signIn({ rpId: 'example.com' }), 401, 'rp_id_mismatch');
  await refused(site.visitor().recover('AAAA-AAAA', person.username), 401, 'invalid_recovery_code');
});

test('no sign-in that races a suspension outlives it', async () => {
  const person = await site.signUp(undefined, { synced: true });
  const browsers = Array.from({ length: 12 }, () => site.elsewhere(person));
  const signIns = browsers.map((browser) => browser.signIn());
  await Promise.race(signIns);
  await Promise.all([setSuspended(site, person, true), ...signIns]);
  expect(await site.store.find('sessions', { userId: person.id })).toEqual([]);
});

test('a grant shows with its note in the notifications, the statement and the export, and only there', async () => {
  const [person, friend] = await site.signUpMany(2);
  await person.befriend(friend);
  expect(await operator.json('grant', person.username, '12.50', '--note', '=Quiz 🏆')).toEqual({
    amount: 12.5,
    note: '=Quiz 🏆',
    recipients: [{ id: person.id, username: person.username, balance: 512.5 }],
  });

  const granted = { amount: 12.5, note: '=Quiz 🏆' };
  expect(await person.balance()).toBe(512.5);
  expect((await person.notifications())[0]).toMatchObject({ type: 'grant_received', grant: granted });
  expect((await person.get('/me/statement')).text).toContain(",grant,,,'=Quiz 🏆,12.50,512.50,");
  expect((await ok(person.get('/me/export'))).grants).toMatchObject([granted]);
  expect((await ok(friend.get('/me/export'))).grants).toEqual([]);
  expect(await friend.idsAt('/transactions')).toEqual([]);
});

test('grants amid payments keep the books right, and pass over a deleted account', async () => {
  const [one, other, gone] = await site.signUpMany(3);
  await ok(gone.delete('/me'));
  const rounds = Array.from({ length: 8 }, () => [
    ok(one.pay(other, 1)),
    give([other.id, gone.id, one.id], 100),
  ]);
  await Promise.all(rounds.flat());
  expect([await one.balance(), await other.balance()]).toEqual([500, 516]);
  expect((await site.audit()).isRight).toBe(true);
});

test('a grant that the mint cannot cover for everyone goes to nobody', async () => {
  const people = await site.signUpMany(2);
  const ids = people.map(({ id }) => id);
  await expect(give(ids, Math.floor(MAX_SUPPLY_HUNDREDTHS * 0.6))).rejects.toThrow('no money was moved');
  for (const person of people) expect(await person.balance()).toBe(500);
});

test('the audit finds a payment that is passed off as a grant or an adjustment', async () => {
  const [one, other] = await site.signUpMany(2);
  const { id } = await ok(one.pay(other, 1));
  const transfer = site.queries.selectFrom('transactions').select('transfer_id').where('id', '=', id);
  const rename = (kind) =>
    site.queries.updateTable('ledger_transfers').set({ kind }).where('id', '=', transfer).execute();
  await rename('grant');
  expect((await site.audit()).report).toContain(`is no payment, yet takes from account ${one.id}.`);
  await rename('adjustment');
  expect((await site.audit()).report).toContain('is an adjustment, yet the mint has no part in it.');
  await rename('payment');
});
