// What was checked before a lock can change while the request waits for it.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { actingAs } from '../../src/actors/actor.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { CommandQueue } from '../../src/payments/commands/queue.ts';
import { runWithin } from '../../src/payments/commands/run.ts';
import { ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';

const site = await startSite({ logLevel: 'silent' });
const teacher = await signUpStaff(site);

/** Sends the request while a row is locked, and commits `change` once the request has had time to reach that lock. */
async function overtaken(table, { id }, request, change) {
  const { answer } = await site.database.untimedQueries.transaction().execute(async (queries) => {
    await queries.selectFrom(table).select('id').where('id', '=', id).forUpdate().execute();
    const answer = request();
    await sleep(250);
    await change(queries);
    return { answer };
  });
  return answer;
}

test('a comment that is overtaken by a narrowing is refused', async () => {
  const [payer, payee, fan] = await site.signUpMany(3);
  const payment = await ok(payer.pay(payee, 1, { audience: 'public' }));
  const narrow = (queries) =>
    queries.updateTable('transactions').set({ audience: 'private' }).where('id', '=', payment.id).execute();
  await refused(
    overtaken('ledger_accounts', payer, () => fan.comment(payment, 'Hi'), narrow),
    404,
    'transaction_not_found',
  );
});

test.each([
  ['its passkey is removed', (queries, id) => queries.deleteFrom('passkeys').where('id', '=', id)],
  [
    'its passkey signs in with a higher counter',
    (queries, id) => queries.updateTable('passkeys').set({ counter: 9 }).where('id', '=', id),
  ],
  ['its challenge expires', (queries) => queries.updateTable('challenges').set({ expires_at: 1 })],
])('a signed payment is refused if, while it waits, %s', async (_what, change) => {
  const [payer, payee] = await site.signUpMany(2);
  const spare = payer.newDevice();
  const { passkey } = await ok(payer.addPasskey(spare));
  const payment = { targetID: payee.id, amount: 1, note: 'n' };
  const assertion = await payer.sign(payment, {}, spare);
  const pay = () => payer.post('/transactions', { ...payment, assertion });
  const answer = overtaken('users', payer, pay, (queries) => change(queries, passkey.id).execute());
  await refused(answer, 403, 'signature_mismatch', 'assertion');
});

describe("hiding a request's note", () => {
  async function signedApproval() {
    const [asker, payer] = await site.signUpMany(2);
    const request = await ok(asker.request(payer, 1, { note: 'rude' }));
    await ok(payer.post('/reports', { transactionID: request.id }));
    const [report] = (await ok(teacher.get('/admin/reports'))).reports;
    const assertion = await payer.sign({ transactionID: request.id });
    return {
      payer,
      request,
      hide: () => ok(teacher.put(`/admin/reports/${report.id}`, { action: 'hide' })),
      approve: () => payer.answer(request, 'approve', { assertion }),
    };
  }

  test('while its signed approval waits leaves the note in the receipt alone', async () => {
    const { payer, request, hide, approve } = await signedApproval();
    const { submit } = CommandQueue.prototype;
    const spy = vi.spyOn(CommandQueue.prototype, 'submit').mockImplementationOnce(async function (command) {
      await hide();
      return submit.call(this, command);
    });
    onTestFinished(() => spy.mockRestore());
    const hidden = { status: 'settled', note: '', hidden: true };
    expect(await ok(approve())).toMatchObject(hidden);
    expect(await ok(payer.get(`/transactions/${request.id}`))).toMatchObject(hidden);
    expect((await payer.get(`/transactions/${request.id}/receipt`)).text).toContain('rude');
    expect((await site.audit()).report).toMatch(/^ok +Every signature holds/m);
  });

  test('before its signed approval arrives asks for a new signature', async () => {
    const { payer, request, hide, approve } = await signedApproval();
    await hide();
    await refused(approve(), 403, 'signature_mismatch', 'assertion');
    await ok(
      payer.answer(request, 'approve', { assertion: await payer.sign({ transactionID: request.id }) }),
    );
    expect((await site.audit()).report).toMatch(/^ok +Every signature holds/m);
  });
});

describe.skipIf(site.kind === 'sqlite')('with locks on rows', () => {
  test("a payment does not wait for a change of the site's settings, and follows only one that has committed", async () => {
    const [payer, payee] = await site.signUpMany(2);
    await ok(teacher.put('/admin/settings', { creditLimit: 1, oversight: false }));
    await site.database.untimedQueries.transaction().execute(async (queries) => {
      await queries.updateTable('site_settings').set({ oversight: 1 }).execute();
      expect(await ok(payer.pay(payee, 1))).not.toHaveProperty('oversight');
    });
    expect(await ok(payer.pay(payee, 1))).toMatchObject({ oversight: true });
  });

  test("a change of the site's settings does not wait for a payment", async () => {
    const [payer, payee] = await site.signUpMany(2);
    await ok(teacher.put('/admin/settings', { creditLimit: 2 }));
    const payment = CreateTransaction.from(actingAs(payer.id), { targetID: payee.id, amount: 1, note: 'n' });
    await site.database.transaction(async (transaction) => {
      await runWithin(transaction, payment);
      await ok(teacher.put('/admin/settings', { creditLimit: 3 }));
    });
  });

  test('a signer who stays locked fails no other payment', async () => {
    const [held, payee, one, other] = await site.signUpMany(4);
    const signed = overtaken(
      'users',
      held,
      () => held.paySigned(payee, 1),
      () => ok(one.pay(other, 1)),
    );
    expect((await ok(signed)).balance).toBe(499);
  });
});
