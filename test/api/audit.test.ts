import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { readBalance } from '../../src/ledger/accounts.ts';
import { ok } from '../support/caller.ts';
import { startSite } from '../support/site.ts';

// On PostgreSQL, only a superuser could turn them off.
const IGNORE_FOREIGN_KEYS = {
  sqlite: 'pragma foreign_keys = off',
  postgres:
    'alter table ledger_entries drop constraint ledger_entries_transfer, drop constraint ledger_entries_account',
  mysql: 'set foreign_key_checks = 0',
};

/** Accounts 1 and 2, opened by transfers 1 and 2. Transaction 1 is transfer 3; transaction 2 is pending. */
async function smallBooks() {
  const site = await startSite();
  const [one, other] = [await site.signUp('ada'), await site.signUp('bo')];
  await ok(one.pay(other, 10));
  await ok(one.request(other, 5));
  return site;
}

test.each([
  [
    'update ledger_accounts set balance = balance + 1 where id = 2',
    'Account 2 holds 510.01, but its entries sum to 510.00.',
  ],
  [
    'update ledger_entries set amount = 999 where transfer_id = 3 and account_id = 2',
    'Transfer 3, between account 1 and account 2, sums to -0.01.',
  ],
  [
    'update ledger_entries set amount = 9223372036854775807 where account_id = 2',
    'Account 2 has more in transfer 3 than can ever be minted.',
  ],
  ['delete from ledger_entries where transfer_id = 3', 'Transfer 3 has 0 entries, not 2.'],
  [
    'update ledger_entries set balance_after = 7 where transfer_id = 3 and account_id = 1',
    'Account 1 records 0.07 after transfer 3, not 490.00.',
  ],
  [
    'update ledger_entries set balance_after = -1, balance_floor = -999999999999999 where account_id = 1',
    'Account 1 has gone below zero in transfer 3, beyond what was allowed.',
  ],
  [
    "update ledger_transfers set kind = 'opening' where id = 3",
    'Transfer 3 is no payment, yet takes from account 1.',
  ],
  [
    'update transactions set amount = 1100 where id = 1',
    'Transaction 1 has no transfer of 11.00 from account 1 to account 2.',
  ],
  [
    "update transactions set action = 'request' where id = 1",
    'Transaction 1 has no transfer of 10.00 from account 2 to account 1.',
  ],
  [
    "update transactions set status = 'settled' where id = 2",
    'Transaction 2 has no transfer of 5.00 from account 2 to account 1.',
  ],
  [
    "update transactions set status = 'denied' where id = 1",
    'Transaction 1 is denied, yet has transfer 3 from account 1.',
  ],
  [
    'insert into ledger_entries values (99, 1, 0, 49000, null)',
    'Account 1 has an entry in transfer 99, but the transfer is missing.',
  ],
  [
    'update ledger_accounts set id = 7 where id = 2',
    'Account 2 has an entry in transfer 3, but the account is missing.',
  ],
  ['delete from ledger_accounts where id = 2', 'User 2 has no account.'],
  [
    'update ledger_entries set account_id = 1 where transfer_id = 2 and account_id = 2',
    'Account 1 has 2 opening balances.',
  ],
  ['delete from transactions where id = 1', 'Transfer 3 belongs to 0 transactions. It takes from account 1.'],
  [
    'update transactions set amount = 5000 where id = 2',
    'Transaction 2 is for 50.00, but account 1 asked account 2 for 5.00.',
  ],
  [
    'delete from activity where user_id = 2',
    'Transaction 1 is missing from the activity of account 1 or account 2.',
  ],
  [
    'update activity set shared = 1 where user_id = 1',
    'Account 1 has activity for transfer 3 that matches no transaction.',
  ],
  [
    'update ledger_accounts set closed_at = 1 where id = 2',
    'Account 2 is closed, yet its user is not deleted.',
  ],
  [
    'update ledger_accounts set unsigned_total = 999, unsigned_since = 0 where id = 1',
    'Account 1 has paid 10.00 without a signature, but its daily limit counts 9.99.',
  ],
])('the audit notices: %s', async (tampering, fault) => {
  const site = await smallBooks();
  expect((await site.audit()).isRight).toBe(true);
  await site.queries.connection().execute(async (connection) => {
    await sql.raw(IGNORE_FOREIGN_KEYS[site.kind]).execute(connection);
    await sql.raw(tampering).execute(connection);
  });
  const { isRight, report } = await site.audit();
  expect({ isRight, report }).toEqual({ isRight: false, report: expect.stringContaining(fault) });
  expect(report).toMatch(/^Account (1 is @ada|2 is @bo)\.$/m);
});

test('the audit notices a transfer that is not listed under its hour', async () => {
  const site = await smallBooks();
  await sql`update ledger_transfers set created_at = 5 where id = 2`.execute(site.queries);
  expect((await site.audit()).report).toContain('Transfer 2 is not listed under its hour');
});

test('the database itself refuses a debt that was not allowed, and a transfer that serves twice', async () => {
  const { queries } = await smallBooks();
  const leaveDebt = (balance_after, balance_floor) =>
    queries
      .updateTable('ledger_entries')
      .set({ balance_after, balance_floor })
      .where((eb) => eb.and({ transfer_id: 3, account_id: 1 }))
      .execute();
  await expect(leaveDebt(-1, null)).rejects.toThrow(/debit_keeps_its_floor/);
  await expect(leaveDebt(-501, -500)).rejects.toThrow(/debit_keeps_its_floor/);
  await leaveDebt(-500, -500);
  await expect(sql`update transactions set transfer_id = 3 where id = 2`.execute(queries)).rejects.toThrow(
    /unique/i,
  );
});

test('a snapshot does not see what is paid while it is read', async () => {
  const site = await smallBooks();
  const [one, other] = await site.signUpMany(2);
  const balances = await site.database.snapshot(async (queries) => {
    const before = await readBalance(queries, one.id);
    await ok(one.pay(other, 1));
    return [before, await readBalance(queries, one.id)];
  });
  expect(balances).toEqual([50_000, 50_000]);
});
