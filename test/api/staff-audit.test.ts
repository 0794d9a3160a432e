// The audit's checks of debts, the mint's operations, reversals and what organisers see.
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/database/open.ts';
import { SERVER_SCHEMA } from '../../src/database/schemas.ts';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { ok } from '../support/caller.ts';
import { atEnd } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';
import { statementsOf } from '../support/statements.ts';

// Accounts 1 to 3 are opened by transfers 1 to 3.
const site = await startSite();
const [ada, bo, teacher] = [await site.signUp(), await site.signUp(), await signUpStaff(site)];
const group = await groupOf(teacher, [ada, bo]);
const order = (path, body?) => ok(teacher.post(`/admin/${path}`, body && { note: 'n', ...body }));
// Operation 1, with transfers 4 and 5. Operation 2 undoes it with 6 and 7.
await order('grants', { group, amount: 10 });
await order('grants/1/undo');
// Transaction 1 is transfer 8. Transaction 2 is overseen, and transaction 3 reverses it with transfer 10.
await ok(ada.pay(bo, 5));
await ok(teacher.put('/admin/settings', { oversight: true }));
await order(`transactions/${(await ok(ada.pay(bo, 7))).id}/reverse`, {});
// Operation 3 overdraws with transfer 11. Operation 4 has transfers 12 and 13, and operation 5 has 14.
await order('charges', { userIDs: [ada.id], amount: 600 });
await order('reset', { group, balance: 100 });
await order('grants', { userIDs: [ada.id], amount: 10 });

test('the books are right to begin with', async () => {
  expect(await faultsOf(site.queries)).toEqual([]);
});

// biome-ignore format: This is a table.
test.each([
  ['delete from mint_operations where id = 3', 'The charge for account 1 in transfer 11 belongs to no operation.'],
  ['delete from mint_operations where id = 5', 'The grant for account 1 in transfer 14 belongs to no operation.'],
  ['delete from mint_operations', 'The grant for account 2 in transfer 5 belongs to no operation.'],
  ['delete from mint_operations where id = 5; update ledger_transfers set by_id = null where id = 14', 'The grant for account 1 in transfer 14 belongs to no operation.'],
  ['update mint_operations set total = 1 where id = 3', 'The charge with the id 3 records 0.01, but has moved -600.00.'],
  ['update mint_operations set first_transfer_id = 11 where id = 4; update mint_operations set last_transfer_id = 13 where id = 3', 'The reset with the id 4 records -200.00, but has moved 0.00.'],
  ['update mint_operations set people_count = 3 where id = 1', 'The grant with the id 1 is for 3, but has reached 2.'],
  ['update mint_operations set people_count = 1 where id = 4', 'The reset with the id 4 is for 1, but has reached 2.'],
  ['update mint_operations set amount = 100 where id = 3', 'Transfer 11, for account 1, differs from the charge with the id 3.'],
  ['update mint_operations set amount = 100 where id = 4', 'Transfer 13, for account 2, differs from the reset with the id 4.'],
  ['update mint_operations set by_id = 2 where id = 5', 'Transfer 14, for account 1, differs from the grant with the id 5.'],
  ["update ledger_transfers set kind = 'undo' where id = 11", 'Transfer 11, for account 1, differs from the charge with the id 3.'],
  ['update ledger_entries set account_id = 1 where transfer_id = 5 and account_id = 2', 'Transfer 5, for account 1, differs from the grant with the id 1.'],
  ['update mint_operations set undo_of = 5 where id = 2', 'For account 2, the undo with the id 2 does not mirror the grant with the id 5.'],
  ['update mint_operations set undo_of = 3 where id = 2', 'For account 1, the undo with the id 2 does not mirror the charge with the id 3.'],
  ['update mint_operations set last_transfer_id = 6 where id = 2', 'For account 2, the undo with the id 2 does not mirror the grant with the id 1.'],
  ['update mint_operations set undo_of = null where id = 2', 'The undo with the id 2 has no grant or charge.'],
  ['update mint_operations set undo_of = 4 where id = 2', 'The undo with the id 2 has no grant or charge.'],
  ['update mint_operations set undo_of = 3 where id = 5', 'The grant with the id 5 is no undo, yet counts as one.'],
  ['update ledger_entries set account_id = 2 where transfer_id = 11 and account_id = 0', 'Transfer 11 is a charge, yet the mint has no part in it.'],
  ...['an undo', 'a reset', 'a closing'].map((kind) => [`update ledger_transfers set kind = '${kind.split(' ')[1]}' where id = 8`, `Transfer 8 is ${kind}, yet the mint has no part in it.`]),
  ["update ledger_transfers set kind = 'grant' where id = 11", 'Transfer 11 is no payment, yet takes from account 1.'],
  ["update ledger_transfers set kind = 'adjustment' where id = 11", 'Account 1 has gone below zero in transfer 11, beyond what was allowed.'],
  ['update transactions set refunded_amount = amount where id = 1', 'Transaction 1 counts 5.00 as paid back by account 2, but its refunds add up to 0.00.'],
  ['update transactions set refunded_amount = null where id = 2', 'Transaction 2 counts 0.00 as paid back by account 2, but its refunds add up to 7.00.'],
  ['update transactions set refund_of = 1 where id = 3', 'What account 2 has paid back does not match transaction 1.'],
  ['update transactions set refund_of = 2 where id = 1', 'What account 1 has paid back does not match transaction 2.'],
  ['update transactions set target_id = 3 where id = 3', 'What account 2 has paid back does not match transaction 2.'],
  ['update transactions set refund_of = 99 where id = 3', 'What account 2 has paid back does not match transaction 99.'],
  ["update transactions set status = 'denied' where id = 2", 'What account 2 has paid back does not match transaction 2.'],
  ['update ledger_transfers set by_id = 3 where id = 8', 'Transaction 1, of account 1, names an organiser, yet is not recorded as their reversal.'],
  ['update transactions set refund_of = null, refunded_amount = null', 'Transaction 3, of account 2, names an organiser, yet is not recorded as their reversal.'],
  ["update transactions set audience = 'public' where id = 3", 'Transaction 3, of account 2, names an organiser, yet is not recorded as their reversal.'],
  ['delete from disclosures where transaction_id = 3', 'Transaction 3 is missing from the list that organisers see.'],
  ['update transactions set under_oversight = 1 where id = 1', 'Transaction 1 is missing from the list that organisers see.'],
  ['update disclosures set actor_id = 3 where transaction_id = 2', 'Transaction 2 is missing from the list that organisers see.'],
  ['insert into disclosures values (1, 1, 2)', 'The list that organisers see has a wrong row for transaction 1.'],
])('the audit notices: %s', async (tampering, fault) => {
  expect(await faultsAfter(site, tampering)).toContain(fault);
});

test('grants of the command line from before there were operations need none', async () => {
  const asBefore = `delete from mint_operations where id < 3; update ledger_transfers set by_id = null where id < 8;
    update ledger_transfers set kind = 'adjustment' where kind = 'undo'`;
  expect(await faultsAfter(site, asBefore)).toEqual([]);
});

test('the audit runs on every schema, and allows no debt at all before the twelfth', async () => {
  const debt = `insert into ledger_accounts (id, balance) values (1, 0); insert into ledger_transfers (id, kind, created_at) values (1, 'payment', 0);
    insert into ledger_entries (transfer_id, account_id, amount, balance_after) values (1, 1, 1, -1)`;
  for (let version = 1; version < 12; version++) {
    const schema = { prefix: '', migrations: SERVER_SCHEMA.migrations.slice(0, version) };
    const old = await openDatabase('sqlite::memory:', { schema });
    atEnd(() => old.close());
    expect(await faultsOf(old.queries)).toEqual([]);
    for (const statement of debt.split(';')) await sql.raw(statement).execute(old.queries);
    expect(await faultsOf(old.queries)).toContain('Account 1 has gone below zero.');
  }
});

test('operations are read in pages, and a fault beyond the first page is found', async () => {
  const ids = Array.from({ length: 1200 }, (_, n) => 100 + n);
  const statementsBefore = (await statementsOf(() => faultsOf(site.queries))).length;
  await site.database.transaction(async ({ insertRows }) => {
    const common = { kind: 'grant', created_at: 0, note: '' };
    await insertRows(
      'ledger_transfers',
      ids.map((id) => ({ id, ...common })),
    );
    await insertRows(
      'ledger_entries',
      ids.map((transfer_id) => ({ transfer_id, account_id: 1, amount: 1, balance_after: 1 })),
    );
    const operation = { ...common, amount: 1, scope: 'people', people_count: 1, total: 1 };
    await insertRows(
      'mint_operations',
      ids.slice(0, -1).map((id) => ({ id, ...operation, first_transfer_id: id, last_transfer_id: id })),
    );
  });
  let faults: string[];
  const statements = await statementsOf(async () => {
    faults = await faultsOf(site.queries);
  });
  expect(faults.filter((fault) => /operation|with the id/.test(fault))).toEqual([
    'The grant for account 1 in transfer 1299 belongs to no operation.',
  ]);
  expect(statements.length - statementsBefore).toBeLessThan(10);
});
