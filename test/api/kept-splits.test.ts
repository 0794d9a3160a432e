import { expect, test } from 'vitest';
import { faultsOf } from '../support/audit-faults.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const guests = await site.signUpMany(4);
const [ann, bo, cy, di] = guests;
const KEY = { 'idempotency-key': 'once' };
const sharesOf = (people) => people.map(({ id }) => ({ targetID: id }));
const read = async (host, { id }) => (await ok(host.get(`/splits/${id}`))).split;
const list = async (host, query = '') => (await ok(host.get(`/splits?${query}`))).splits;

test('a split shows each share as it stands, and only to whoever made it', async () => {
  const host = await site.signUp();
  const made = await ok(host.split(50.01, sharesOf([di, host, ann, bo, cy]), { audience: 'public' }));
  const { id, transactions } = made;
  const [toDi, toAnn, toBo, toCy] = transactions;
  expect(await read(host, made)).toEqual({
    ...made,
    amount: 50.01,
    note: 'bill',
    dateCreated: toDi.dateCreated,
  });

  const approved = await ok(ann.answer(toAnn, 'approve'));
  await ok(bo.answer(toBo, 'deny'));
  expect((await ok(host.answer(toCy, 'cancel'))).splitID).toBe(id);
  expect((await read(host, made)).transactions).toMatchObject([
    { target: { id: di.id }, amount: 10.01, status: 'pending' },
    { target: { id: ann.id }, amount: 10, status: 'settled' },
    { target: { id: bo.id }, status: 'denied' },
    { target: { id: cy.id }, status: 'cancelled' },
  ]);
  expect((await ok(host.get('/transactions'))).data).toMatchObject([{ id: toAnn.id, splitID: id }]);

  expect(approved.splitID).toBeUndefined();
  for (const other of [ann, di]) {
    expect((await ok(other.get(`/transactions/${toAnn.id}`))).splitID).toBeUndefined();
    await refused(other.get(`/splits/${id}`), 404, 'split_not_found');
    expect(await list(other)).toEqual([]);
  }
  await refused(host.get(`/splits/${toAnn.id}`), 404, 'split_not_found');
});

test('the list is paged, and holds a retried split once and a refused one never', async () => {
  const host = await site.signUp();
  const [first] = await times(4, (n) =>
    ok((n % 2 ? host : second.admit(host)).split(4, sharesOf([ann, bo]), {}, KEY)),
  );
  await refused(host.split(4, sharesOf([ann, { id: 0 }])), 404, 'user_not_found', 'shares.1.targetID');
  await ok(host.request(ann, 1));
  const last = await ok(host.split(1, sharesOf([cy])));
  expect(await list(host)).toMatchObject([last, first]);
  expect((await ok(host.get('/splits?limit=1'))).pagination).toEqual({ lastSplitID: last.id });
  expect(await list(host, `lastSplitID=${last.id}`)).toMatchObject([first]);
  expect(await ok(host.get(`/splits?lastSplitID=${first.id}`))).toEqual({
    splits: [],
    pagination: { lastSplitID: null },
  });
  await refused(host.get('/splits?limit=0'), 400, 'invalid_field', 'limit');
});

test('a retry gives an id that can be read, even if its first call was made before splits were kept', async () => {
  const host = await site.signUp();
  const split = () => ok(host.split(4, sharesOf([ann, bo]), {}, KEY));
  const first = await split();
  await site.queries.deleteFrom('split_shares').where('split_id', '=', first.id).execute();
  await site.queries.deleteFrom('splits').where('id', '=', first.id).execute();
  expect(await read(host, await split())).toMatchObject(first);
});

test('one call reminds those who are waiting, each at most once in 24 hours', async () => {
  const [host, paying, early, late] = await site.signUpMany(4);
  const split = await ok(host.split(9, sharesOf([paying, early, late])));
  const remind = (from = host) => from.post(`/splits/${split.id}/remind`);
  const remindersOf = async (person) =>
    (await person.notifications()).filter(({ type }) => type === 'request_reminder').length;
  await ok(paying.answer(split.transactions[0], 'approve'));
  passSeconds(0);
  await ok(host.post(`/transactions/${split.transactions[1].id}/remind`));
  const now = passSeconds(100);

  const answers = await times(4, (n) => remind(n % 2 ? host : second.admit(host)));
  expect(countStatuses(answers)).toEqual({ 200: 1, 429: 3 });
  expect(answers.find(({ status }) => status === 200).body).toMatchObject({
    reminded: 1,
    split: { transactions: [{}, { dateReminded: now - 100 }, { dateReminded: now }] },
  });
  expect((await refused(remind(), 429, 'already_reminded')).headers.get('retry-after')).toBe('86300');
  await refused(remind(late), 404, 'split_not_found');
  passSeconds(86_400);
  expect((await ok(remind())).reminded).toBe(2);
  expect(await Promise.all([paying, early, late].map(remindersOf))).toEqual([0, 2, 2]);

  await ok(early.answer(split.transactions[1], 'deny'));
  await ok(late.relate(host, 'blocked'));
  await refused(remind(), 409, 'not_pending');
});

test('hiding the note of any share hides it from the split and the export, and from no other split', async () => {
  const [host, moderator] = [await site.signUp(), await signUpStaff(site, 'moderator')];
  passSeconds(0);
  const rude = await ok(host.split(4, sharesOf([ann, bo]), { note: 'rude' }));
  const twin = await ok(host.split(4, sharesOf([cy]), { note: 'rude' }));
  await ok(bo.post('/reports', { transactionID: rude.transactions[1].id }));
  const [report] = (await ok(moderator.get('/admin/reports'))).reports;
  await ok(moderator.put(`/admin/reports/${report.id}`, { action: 'hide' }));

  expect(JSON.stringify(await read(host, rude))).not.toContain('rude');
  const { splits } = await ok(host.get('/me/export'));
  const exported = ({ id, transactions }) => ({
    id,
    amount: 4,
    ownShare: 0,
    dateCreated: transactions[0].dateCreated,
    transactionIDs: transactions.map((request) => request.id),
  });
  expect(splits).toEqual([
    { ...exported(rude), note: '', hidden: true },
    { ...exported(twin), note: 'rude' },
  ]);
});

test("a guest's deletion cancels their share, and the host's deletes the split", async () => {
  const [host, guest] = await site.signUpMany(2);
  const split = await ok(host.split(4, sharesOf([guest, ann])));
  await ok(guest.delete('/me'));
  expect((await read(host, split)).transactions).toMatchObject([
    { status: 'cancelled', cancelReason: 'deletion', target: { deleted: true } },
    { status: 'pending' },
  ]);
  await ok(host.delete('/me'));
  const { queries } = site;
  expect(await queries.selectFrom('splits').selectAll().where('id', '=', split.id).execute()).toEqual([]);
  expect((await ok(ann.get(`/transactions/${split.transactions[1].id}`))).status).toBe('cancelled');
  expect(await faultsOf(queries)).toEqual([]);
});
