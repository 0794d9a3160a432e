import { expect, test } from 'vitest';
import { refundsAndSplits } from '../../src/database/migrations/015-refunds-and-splits.ts';
import { SchemaTools } from '../../src/database/migrations/schema-tools.ts';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { ok } from '../support/caller.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';

// Account 1 pays account 2 in transaction 1, of which 2 and 3 are refunds. Account 3's split has the requests 4 and 5.
// Transactions 6 and 7 are plain payments, from account 1 to 2 and back.
const site = await startSite();
const [payer, payee, host] = [await site.signUp(), await site.signUp(), await site.signUp()];
const payment = await ok(payer.pay(payee, 10));
await ok(payee.refund(payment, { amount: 4 }));
await ok(payee.refund(payment, { amount: 6 }));
await ok(host.split(9, [{ targetID: 1 }, { targetID: 2 }, { targetID: 3 }]));
await ok(payer.pay(payee, 1));
await ok(payee.pay(payer, 1));

/** Makes a transaction a refund in every record, so that only the rule itself is broken. */
const asRefund = (id, of, total) => `update transactions set refund_of = ${of} where id = ${id};
  update transactions set refunded_amount = ${total} where id = ${of}; insert into refunds values (${id}, ${of})`;

const WRONG_SPLIT = 'Split 4, of account 3, does not match its shares.';

test('the books are right to begin with', async () => {
  expect(await faultsOf(site.queries)).toEqual([]);
});

// biome-ignore format: This is a table.
test.each([
  [asRefund(7, 1, 1100), 'What account 2 has paid back does not match transaction 1.'],
  [asRefund(6, 2, 100), 'Transaction 6, of account 1, is not allowed as a refund of transaction 2.'],
  [asRefund(6, 7, 100), 'Transaction 6, of account 1, is not allowed as a refund of transaction 7.'],
  ['update transactions set refunded_amount = 400 where id = 1', 'Transaction 1 counts 4.00 as paid back by account 2, but its refunds add up to 10.00.'],
  ["update transactions set audience = 'friends' where id = 2", 'Transaction 2, of account 2, is not allowed as a refund of transaction 1.'],
  ['delete from refunds where transaction_id = 3', 'Transaction 3, of account 2, does not match the list of refunds.'],
  ['update refunds set payment_id = 6', 'Transaction 2, of account 2, does not match the list of refunds.'],
  ['insert into refunds values (7, 6)', 'Transaction 7, of account 2, does not match the list of refunds.'],
  ['insert into refunds values (99, 1)', 'Transaction 1, of account 1, lists the refund 99, which does not exist.'],
  ['update splits set amount = 901', WRONG_SPLIT],
  ['update splits set own_share = 9000000000000000000', WRONG_SPLIT],
  ['update splits set amount = 500, own_share = -100', WRONG_SPLIT],
  ['delete from split_shares where transaction_id = 5', WRONG_SPLIT],
  ['delete from split_shares where transaction_id = 4; update splits set amount = 600', WRONG_SPLIT],
  ['delete from split_shares', WRONG_SPLIT],
  ['update transactions set target_id = 1 where id = 5', WRONG_SPLIT],
  ['update splits set account_id = 1', 'Transaction 4 is listed as a share of split 4, but account 1 has asked for no such share.'],
  ['delete from splits', 'Transaction 5 is listed as a share of split 4, but account 3 has asked for no such share.'],
  ['insert into split_shares values (99, 4)', 'Transaction 99 is listed as a share of split 4, but account 3 has asked for no such share.'],
])('the audit notices: %s', async (statements, fault) => {
  expect(await faultsAfter(site, statements)).toContain(fault);
});

test('the migration lists the reversals that were made before it', async () => {
  const old = await startSite();
  const [organiser, member] = [await signUpStaff(old), await old.signUp()];
  const { id } = await ok(member.pay(organiser, 1));
  await ok(organiser.post(`/admin/transactions/${id}/reverse`, { note: 'Back' }));
  const { untimedQueries: queries, dialect } = old.database;
  for (const table of ['refunds', 'splits', 'split_shares']) await queries.schema.dropTable(table).execute();
  await refundsAndSplits(new SchemaTools(queries, dialect));
  expect(await member.idsAt(`/transactions/${id}/refunds`)).toEqual([id + 1]);
  expect(await faultsOf(queries)).toEqual([]);
});
