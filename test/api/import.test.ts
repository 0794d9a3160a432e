import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { describe, expect, inject, test } from 'vitest';
import { SqlStore } from '../../src/accounts/store/sql-store.ts';
import { guardRpId } from '../../src/cli/rp-id-guard.ts';
import { openDatabase } from '../../src/database/open.ts';
import { planImport } from '../../src/import/plan.ts';
import { readOldSite } from '../../src/import/source.ts';
import { writePlan } from '../../src/import/write.ts';
import { ok, refused } from '../support/caller.ts';
import { startOwnDatabase } from '../support/databases/own-database.ts';
import { createOldSite, oldPasskey } from '../support/old-site.ts';
import { operatorOf } from '../support/operator.ts';
import { findPostgres } from '../support/programs.ts';
import { newDatabaseUrl, startSite } from '../support/site.ts';

const hasPostgresServer = Boolean(inject('databaseServerUrl')?.startsWith('postgres'));

describe.runIf(hasPostgresServer || findPostgres())('an untidy site', async () => {
  if (!hasPostgresServer && !findPostgres()) return;
  const [ada, twin, zoe, wei] = [{ synced: true }, { algorithm: -257 }, { algorithm: -35 }, {}].map(
    oldPasskey,
  );
  const shortKey = generateKeyPairSync('rsa', {
    modulusLength: 1024,
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  }).publicKey;
  const T = 1_700_000_000;
  const serverUrl = hasPostgresServer
    ? inject('databaseServerUrl')
    : (await startOwnDatabase('postgres')).url;
  const source = await createOldSite(serverUrl, {
    users: [
      [1, 'Ada', 'Ada L', ada.handle],
      [2, 'ada', null, twin.handle],
      [3, ' zoë@example.com', 'Zoë', zoe.handle],
      [5, '张伟', null, wei.handle],
      [6, 'no-profile', 'two\nlines', randomBytes(16)],
      [8, 'ADA-2', null, null],
    ],
    public_key_credentials: [
      [10, 1, ...ada.stored],
      [11, 2, ...twin.stored],
      [12, 3, `${zoe.stored[0]}=`, zoe.stored[1].replaceAll('\n', '\r\n')],
      [13, 5, ...wei.stored],
      [14, 6, 'AQID', 'not a key'],
      [15, 6, 'AQIE', shortKey],
      [16, 6, `${ada.stored[0]}=`, ada.stored[1]],
      [40, 60, 'AQIF', ada.stored[1]],
    ],
    profiles: [
      [1, 'Ada', 'Ada', 'Lovelace', '489.60'],
      [2, 'ada', null, null, '1234568.00'],
      [3, ' zoë@example.com', null, null, '0.07'],
      [5, '张伟', null, null, '500.00'],
      [8, 'ADA-2', null, null, null],
      [70, 'orphan', null, null, '9.00'],
    ],
    friends: [
      [1, 2, 'friend'],
      [1, 2, 'friend'],
      [2, 1, 'user1Requested'],
      [3, 1, 'user1Requested'],
      [2, 5, 'user1Requested'],
      [2, 5, 'user2Requested'],
      [5, 5, 'friend'],
      [1, 5, 'enemy'],
      [1, 80, 'friend'],
    ],
    transactions: [
      [1, 1, 2, 10.1, 'pay', 'settled', 'Lunch 🍜', T, T, 'friends'],
      [2, 3, 1, 0.30000004, 'request', 'settled', 'noise', T + 1, T + 50, 'public'],
      [3, 3, 2, 1234567.9, 'pay', 'settled', 'more than she had', T + 2, T + 2, 'everyone'],
      [4, 2, 3, 700, 'pay', 'settled', 'x'.repeat(1000), T + 3, null, 'private'],
      [5, 2, 1, 4.5, 'request', 'pending', 'still open', T + 4, null, 'private'],
      [6, 9, 5, 20, 'pay', 'settled', 'from the gone', T + 5, T + 5, 'public'],
      [7, 5, 9, 30, 'pay', 'settled', 'to the gone', T + 6, T + 6, 'public'],
      [8, 9, 1, 1, 'request', 'pending', 'asked by the gone', T + 7, null, 'private'],
      [9, 1, 2, 2, 'request', 'denied', 'no', T + 8, T + 9, 'public'],
      [20, 1, 1, 5, 'pay', 'settled', 'to herself', T, T, 'public'],
      [21, 1, 2, -5, 'pay', 'settled', 'negative', T, T, 'public'],
      [22, 1, 2, 'NaN', 'pay', 'settled', 'no number', T, T, 'public'],
      [30, 1, 90, 1, 'steal', 'settled', 'unknown', T, T, 'public'],
    ],
  });
  const databaseUrl = await newDatabaseUrl();
  const report = await operatorOf(databaseUrl).json('import', source);
  const site = await startSite({
    databaseUrl,
    strictBackupEligibility: true,
    unsignedDailyLimitHundredths: 500,
  });
  const people = [ada, twin, zoe, wei].map(({ device }) => Object.assign(site.visitor(), { device }));
  const [first, second, third, fourth] = people;

  test('people sign in with the passkeys that they have, and find their ids and exact balances', async () => {
    for (const person of people) await ok(person.signIn());
    expect(await Promise.all(people.map((person) => person.me()))).toMatchObject([
      { id: 1, username: 'Ada', displayName: 'Ada Lovelace', balance: 489.6 },
      { id: 2, username: 'ada-2-2', balance: 1234568 },
      { id: 3, username: 'zoe_example.com', displayName: 'Zoë', balance: 0.07 },
      { id: 5, username: 'user-5', displayName: '张伟', balance: 500 },
    ]);
    expect((await site.audit()).isRight).toBe(true);
    for (const query of ['张', 'wei+zhagn'])
      expect((await ok(first.get(`/profiles?query=${query}`))).profiles).toMatchObject([{ id: 5 }]);
  });

  test("a passkey's flags are learnt at its first use, and hold from then on", async () => {
    expect(await first.passkeys()).toMatchObject([{ id: 10, synced: true, backupEligible: true }]);
    const changed = { flags: { backupEligible: false, backedUp: false } };
    await refused(site.elsewhere(first).signIn(changed), 401, 'backup_eligibility_changed');
    await refused(site.elsewhere(second).signIn({ counter: 1 }), 401, 'counter_not_increased');
  });

  test('friendships and transactions are as they were, and no more public', async () => {
    const tieOf = async (viewer, id) => (await ok(viewer.get(`/profiles/${id}`))).profile.relationship;
    expect([
      await tieOf(first, 2),
      await tieOf(first, 3),
      await tieOf(first, 5),
      await tieOf(second, 5),
    ]).toEqual(['friend', 'theyRequested', 'none', 'friend']);
    expect((await ok(first.get('/transactions'))).data).toMatchObject([
      { id: 2, amount: 0.3, action: 'request', dateCreated: T + 1, dateCompleted: T + 50, balance: 489.6 },
      { id: 1, amount: 10.1, note: 'Lunch 🍜', audience: 'friends', balance: 489.9 },
    ]);
    expect((await ok(third.get('/transactions?feed=user'))).data).toMatchObject([
      { id: 2 },
      { id: 4, note: 'x'.repeat(1000), dateCompleted: T + 3 },
      { id: 3, amount: 1234567.9, audience: 'private', balance: 0 },
    ]);
    expect(await ok(fourth.get('/transactions/6'))).toMatchObject({
      actor: { id: 9, displayName: 'Deleted user' },
    });
    expect(await ok(first.get('/transactions/8'))).toMatchObject({ status: 'cancelled' });
    expect(await first.idsAt('/transactions/outstanding')).toEqual([5]);
    expect((await third.get('/me/statement')).text).toContain(
      ',adjustment,,,To match the balance on the old site,-700.23,0.07,',
    );
  });

  test('the site goes on, with ids above all that any row mentions', async () => {
    expect((await ok(first.answer({ id: 5 }, 'approve'))).balance).toBe(485.1);
    const newcomer = await site.signUp();
    expect([newcomer.id, (await newcomer.passkeys())[0].id]).toEqual([91, 41]);
    // Her adjustment has not used up the daily limit.
    expect((await ok(third.pay(newcomer, 0.07))).id).toBe(31);
    expect((await site.audit()).isRight).toBe(true);
  });

  test('the report has each thing that was changed or left out', () => {
    expect(report).toMatchObject({
      dryRun: false,
      counts: { users: 6, deletedUsers: 1, passkeys: 4, friendships: 3, transactions: 9 },
      totalBalance: 1235557.67,
    });
    const told = (table) =>
      report.findings
        .filter((finding) => finding.table === table)
        .map(({ kind, row, message }) => `${kind} ${row} ${message}`);
    const expectTold = (table, ...patterns) =>
      expect(told(table)).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
    expectTold(
      'users',
      /^changed 2 .*"ada" is now "ada-2-2".*letter case/,
      /^changed 3 .*is now "zoe_example.com"/,
      /^changed 5 .*is now "user-5"/,
      /^changed 2 The old username is now the name/,
      /^changed 5 The old username is now the name/,
      /^changed 6 .*no profile/,
      /^changed 6 .*is now "two lines"/,
      /^changed 8 The handle/,
      /^notice 6 .*no passkey/,
      /^notice 8 .*no passkey/,
      /^changed 2 .*to 1234378.00, not to the balance of 1234568.00.*opens with 690.00\.$/,
      /^changed 3 .*opens with 1234567.90.*takes 700.23 back/,
      /^changed 5 .*opens with 510.00/,
      /^changed 6 .*opens with 0.00/,
      /^changed 8 .*opens with 0.00/,
      /^changed 9 .*"Deleted user"/,
    );
    expectTold('profiles', /^changed 8 The balance was missing/, /^left_out 70 .*9\.00/);
    expectTold(
      'public_key_credentials',
      /^left_out 14 .*PEM/,
      /^left_out 15 .*2048/,
      /^left_out 16 Row 10/,
      /^left_out 40 /,
    );
    expectTold(
      'friends',
      /^left_out 1,2 .*repeats/,
      /1,5 .*"enemy"/,
      /1,80 /,
      /^changed 2,1 /,
      /^changed 2,5 /,
      /5,5 /,
    );
    expectTold(
      'transactions',
      /^changed 2 The amount 0\.3000000\d is now 0\.30/,
      /^changed 3 .*"everyone".*private/,
      /^changed 4 .*date_completed was missing/,
      /^changed 8 .*cancelled/,
      ...[20, 21, 22, 30].map((id) => new RegExp(`^left_out ${id} `)),
    );
  });

  test('an import that fails at its very end leaves nothing, and can be run again', async () => {
    const database = await openDatabase(await newDatabaseUrl());
    const newPlan = async () => planImport(await readOldSite(source, () => {}), false);
    const plan = await newPlan();
    plan.transactions[0].amount += 1;
    await expect(writePlan(database, plan, () => {})).rejects.toThrow('books would be wrong: Transaction 1 ');
    expect(await database.queries.selectFrom('ledger_accounts').select(['id', 'balance']).execute()).toEqual([
      { id: 0, balance: 0 },
    ]);
    const store = new SqlStore(database);
    await (await guardRpId(store, 'trial.example', undefined))(site.app.log);
    await writePlan(database, await newPlan(), () => {});
    // A start before the import has not bound its passkeys.
    await expect(guardRpId(store, 'pay.example.com', undefined)).resolves.toBeTypeOf('function');
    await expect(writePlan(database, await newPlan(), () => {})).rejects.toThrow('already has accounts');
    await database.close();
  });
});
