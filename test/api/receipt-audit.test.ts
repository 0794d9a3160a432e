import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const [payer, payee, third] = await site.signUpMany(3);
const { id } = await ok(payer.paySigned(payee, 5, { audience: 'friends' }));
const other = await ok(payer.paySigned(payee, 5, { audience: 'friends' }));
await ok(payee.narrow(other, 'private'));

const ID_COLUMNS = { transactions: 'id', receipts: 'transaction_id' };
const rowOf = (table, rowId = id) =>
  site.queries.selectFrom(table).selectAll().where(ID_COLUMNS[table], '=', rowId).executeTakeFirstOrThrow();
const update = (table, columns) =>
  site.queries.updateTable(table).set(columns).where(ID_COLUMNS[table], '=', id).execute();
const { statement, assertion } = await rowOf('receipts', other.id);

test.each([
  ['transactions', { note: 'Bribe' }, 'signed in: note.'],
  ['transactions', { amount: 501 }, 'signed in: amount.'],
  ['transactions', { audience: 'public' }, 'signed in: audience.'],
  ['transactions', { actor_id: third.id }, 'signed in: payer.'],
  ['transactions', { target_id: third.id }, 'signed in: payee.'],
  ['transactions', { action: 'request' }, 'signed in: payer, payee, request.'],
  ['transactions', { status: 'denied' }, 'signed in: status.'],
  ['transactions', { completed_at: 2 ** 40 }, 'signed in: time.'],
  ['transactions', { key_fingerprint: null }, 'signed in: key.'],
  ['receipts', { statement }, 'not the one that was signed'],
  ['receipts', { statement, assertion }, 'signed in: hash.'],
  ['receipts', { assertion: '{' }, 'It cannot be read.'],
])('the audit finds a change to %s (%#)', async (table, columns, finding) => {
  const before = await rowOf(table);
  await update(table, columns);
  const { isRight, report } = await site.audit();
  await update(table, before);
  expect([isRight, report]).toEqual([false, expect.stringContaining(finding)]);
  expect(report).toContain(`Transaction ${id}, paid by account`);
});

test('it finds a party who has been given another name', async () => {
  const rename = (name) =>
    site.queries.updateTable('users').set({ username_key: name }).where('id', '=', payee.id).execute();
  await rename('someone');
  expect((await site.audit()).report).toContain('signed in: payee.');
  await rename(payee.username);
});

test('it passes the untouched books, and notices a deleted receipt', async () => {
  expect((await site.audit()).isRight).toBe(true);
  await site.queries.deleteFrom('receipts').where('transaction_id', '=', id).execute();
  expect((await site.audit()).report).toContain(`Transaction ${id} counts as signed, yet has no receipt.`);
});
