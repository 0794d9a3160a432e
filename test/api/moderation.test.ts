import { describe, expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const teacher = await signUpStaff(site);
const moderator = await signUpStaff(site, 'moderator');

const RUDE = 'Nincompoop';
const newestReport = async (staff = moderator) => (await ok(staff.get('/admin/reports'))).reports[0];
const handle = ({ id }, action: string, staff = moderator) => staff.put(`/admin/reports/${id}`, { action });
const disclosedOf = async ({ id }) => (await ok(teacher.get(`/admin/transactions?partyID=${id}`))).data;
const setOversight = (oversight: boolean) => ok(second.admit(teacher).put('/admin/settings', { oversight }));

async function report(reporter, subject) {
  await ok(reporter.post('/reports', subject));
  return newestReport();
}

/** All that these people can read, as one text. */
async function everythingSeenBy(people, transaction) {
  const own = [
    '/me',
    '/me/notifications',
    '/me/movements',
    '/me/statement',
    '/me/export',
    '/transactions?feed=user',
  ];
  const shared = [
    `/transactions/${transaction.id}`,
    `/transactions/${transaction.id}/comments`,
    `/profiles?query=${RUDE}`,
  ];
  const staff = ['/admin/reports?status=handled', '/admin/transactions', '/admin/members', '/admin/log'];
  const answers = [
    ...people.flatMap((person) => [...own, ...shared].map((path) => person.get(path))),
    ...staff.map((path) => teacher.get(path)),
  ];
  return (await Promise.all(answers))
    .map(({ status, text }) => (status === 200 ? text : expect.fail(text)))
    .join();
}

describe('a report', () => {
  test('is only of what its reporter can see', async () => {
    const [payer, payee, stranger] = await site.signUpMany(3);
    const paid = await ok(payer.pay(payee, 1));
    const { comment } = await ok(payee.comment(paid, 'Thanks'));
    await ok(payer.relate(stranger, 'blocked'));
    for (const reporter of [stranger, teacher]) {
      await refused(reporter.post('/reports', { transactionID: paid.id }), 404, 'transaction_not_found');
      await refused(reporter.post('/reports', { commentID: comment.id }), 404, 'comment_not_found');
    }
    await refused(stranger.post('/reports', { userID: payer.id }), 404, 'user_not_found');
    await refused(payer.post('/reports', { reason: 'Just so' }), 400, 'invalid_field', 'transactionID');
    await refused(
      payer.post('/reports', { userID: payee.id, commentID: comment.id }),
      400,
      'invalid_field',
      'transactionID',
    );
    await refused(
      payer.post('/reports', { userID: payee.id, reason: 'x'.repeat(501) }),
      400,
      'invalid_field',
      'reason',
    );
    expect(await newestReport()).toBeUndefined();

    expect(await report(payer, { commentID: comment.id })).not.toHaveProperty('transaction');
    expect(await disclosedOf(payer)).toEqual([]);
  });

  test('shows the amount only once a party has made it, and the parties learn that staff see it', async () => {
    const [payer, payee, onlooker] = await site.signUpMany(3);
    const paid = await ok(payer.pay(payee, 12, { audience: 'public' }));
    const first = await report(onlooker, { transactionID: paid.id, reason: 'Look' });
    expect(first).toMatchObject({
      kind: 'transaction',
      reason: 'Look',
      reporter: { id: onlooker.id },
      author: { id: payer.id },
    });
    expect(await ok(payer.narrow(paid, 'private'))).toMatchObject({ reported: true });
    for (const seen of [first.transaction, ...(await disclosedOf(payee))]) {
      expect(seen.id).toBe(paid.id);
      expect(seen).not.toHaveProperty('amount');
    }
    await ok(payee.post('/reports', { transactionID: paid.id }));
    const again = await report(payee, { transactionID: paid.id });
    expect([again.id, again.transaction.amount]).toEqual([first.id + 1, 12]);

    await ok(handle(first, 'dismiss'));
    expect((await ok(moderator.get('/admin/reports?status=handled'))).reports).toMatchObject([
      { id: again.id },
      { id: first.id, status: 'dismissed', handledBy: { id: moderator.id } },
    ]);
    expect(await disclosedOf(payer)).toMatchObject([{ id: paid.id, amount: 12, note: 'test' }]);
    await refused(teacher.get(`/transactions/${paid.id}`), 404, 'transaction_not_found');
  });

  test('about a moderator is kept from them, and one about a name of the staff is for organisers', async () => {
    const reporter = await site.signUp();
    for (const { id } of [moderator, teacher]) {
      await ok(reporter.post('/reports', { userID: id }));
      const about = await newestReport(teacher);
      expect((await newestReport())?.author.id).not.toBe(moderator.id);
      await refused(handle(about, 'hide'), 403, 'not_allowed');
      await ok(handle(about, 'dismiss', teacher));
    }
    await refused(handle({ id: 9e6 }, 'hide'), 404, 'report_not_found');
  });
});

describe('hidden text is gone for everyone', () => {
  test('of a note, but for its signed receipt', async () => {
    const [payer, payee] = await site.signUpMany(2);
    const key = { 'idempotency-key': 'once' };
    const plain = await ok(payer.pay(payee, 1, { note: RUDE }, key));
    const reported = await report(payee, { transactionID: plain.id });
    expect(await everythingSeenBy([payer, payee], plain)).toContain(RUDE);
    expect((await ok(handle(reported, 'hide'))).report).toMatchObject({
      status: 'hidden',
      transaction: { note: '', hidden: true },
    });
    expect(await everythingSeenBy([payer, payee], plain)).not.toContain(RUDE);
    expect(await ok(payer.pay(payee, 1, { note: RUDE }, key))).toMatchObject({ id: plain.id, note: '' });
    expect((await payer.notifications())[0]).toMatchObject({ type: 'note_hidden', by: { id: moderator.id } });
    await refused(handle(reported, 'dismiss'), 409, 'already_hidden');

    const signed = await ok(payer.paySigned(payee, 1, { note: RUDE }));
    await ok(handle(await report(payee, { transactionID: signed.id }), 'hide'));
    expect((await ok(payee.get(`/transactions/${signed.id}/receipt`))).statement).toContain(RUDE);
    expect(await site.audit()).toMatchObject({ isRight: true });
  });

  test('of a split, on all of its requests', async () => {
    const [asker, one, other] = await site.signUpMany(3);
    const { transactions } = await ok(
      asker.split(2, [{ targetID: one.id }, { targetID: other.id }], { note: RUDE }),
    );
    const kept = await ok(asker.request(other, 1, { note: 'Lunch' }));
    await ok(handle(await report(one, { transactionID: transactions[0].id }), 'hide'));
    expect(await everythingSeenBy([asker, other], transactions[1])).not.toContain(RUDE);
    expect((await ok(other.get(`/transactions/${kept.id}`))).note).toBe('Lunch');
  });

  test('of a stored split, on no request that only looks like one of its own', async () => {
    const [asker, one, other] = await site.signUpMany(3);
    const ids = [];
    for (const target of [one, other, one, other])
      ids.push((await ok(asker.request(target, 1, { note: 'n' }))).id);
    // The first two become a stored split, and the others one from before splits were stored.
    await site.queries.updateTable('transactions').set({ created_at: 1 }).where('id', 'in', ids).execute();
    const shares = ids.slice(0, 2).map((transaction_id) => ({ transaction_id, split_id: ids[0] }));
    await site.queries.insertInto('split_shares').values(shares).execute();
    const rows = site.queries.selectFrom('transactions').select('note').where('id', 'in', ids).orderBy('id');
    async function notesAfterHiding(transactionID: number) {
      await site.queries
        .updateTable('transactions')
        .set({ note: 'n', note_hidden: null })
        .where('id', 'in', ids)
        .execute();
      await ok(handle(await report(one, { transactionID }), 'hide'));
      return (await rows.execute()).map(({ note }) => note);
    }
    expect(await notesAfterHiding(ids[0])).toEqual(['', '', 'n', 'n']);
    expect(await notesAfterHiding(ids[2])).toEqual(['n', 'n', '', '']);
    await site.queries.deleteFrom('split_shares').where('split_id', '=', ids[0]).execute();
  });

  test('of a comment', async () => {
    const [payer, payee, heckler] = await site.signUpMany(3);
    const paid = await ok(payer.pay(payee, 1, { audience: 'public' }));
    const { comment } = await ok(heckler.comment(paid, RUDE));
    const reported = await report(payer, { commentID: comment.id });
    expect(reported.comment.text).toBe(RUDE);
    await ok(handle(reported, 'hide'));
    expect(await everythingSeenBy([payer, payee, heckler], paid)).not.toContain(RUDE);
    expect(await payer.notifications()).toEqual([]);
  });

  test('of a name, from sign-up or from the profile', async () => {
    const [named, payee] = [await site.visitor().signUp('named', { name: RUDE }), await site.signUp()];
    await ok(named.put('/me', { lastName: RUDE }));
    const paid = await ok(named.pay(payee, 1));
    await ok(handle(await report(payee, { userID: named.id }), 'hide'));
    expect(await everythingSeenBy([named, payee], paid)).not.toContain(RUDE);
    expect((await ok(payee.get(`/profiles?query=${RUDE}`))).profiles).toEqual([]);
  });
});

describe('oversight', () => {
  test('covers, for good, what was made while it was on, and never reaches back', async () => {
    const [payer, payee] = await site.signUpMany(2);
    const [before, askedBefore] = [await ok(payer.pay(payee, 1)), await ok(payee.request(payer, 2))];
    await setOversight(true);
    expect((await ok(payer.get('/site'))).oversight).toBe(true);
    const [during, askedDuring] = [await ok(payer.pay(payee, 3)), await ok(payee.request(payer, 4))];
    expect(await ok(payer.answer(askedBefore, 'approve'))).not.toHaveProperty('oversight');
    await setOversight(false);
    expect(await ok(payer.answer(askedDuring, 'approve'))).toMatchObject({ oversight: true });
    const after = await ok(payer.pay(payee, 5));

    expect([before, during, after].map(({ oversight }) => oversight)).toEqual([undefined, true, undefined]);
    const seen = await disclosedOf(payer);
    expect(seen).toMatchObject([
      { id: askedDuring.id, amount: 4 },
      { id: during.id, amount: 3 },
    ]);
    expect(seen[0]).not.toHaveProperty('balance');
    for (const { id } of [before, askedBefore, after])
      await refused(teacher.get(`/admin/transactions/${id}`), 404, 'transaction_not_found');
  });

  test('refuses what its maker was told is private, and shows moderators no amount', async () => {
    const [payer, payee, onlooker] = await site.signUpMany(3);
    await setOversight(true);
    await refused(payer.pay(payee, 1, { oversight: false }), 409, 'oversight_changed', 'oversight');
    await refused(
      payer.split(2, [{ targetID: payee.id }], { oversight: false }),
      409,
      'oversight_changed',
      'oversight',
    );
    const paid = await ok(payer.pay(payee, 1, { oversight: true, audience: 'public' }));
    await setOversight(false);
    expect(await payer.balance()).toBe(499);
    expect((await report(onlooker, { transactionID: paid.id })).transaction).not.toHaveProperty('amount');
    expect((await newestReport(teacher)).transaction.amount).toBe(1);
  });
});
