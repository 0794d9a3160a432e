// Compares all that one viewer can read with what the model says.
import { expect } from 'vitest';
import { ok, refused } from '../caller.ts';
import { comparableReport } from './steps/console.ts';
import { comparable } from './steps/parts.ts';

export const idsOf = (people) => people.map(({ id }) => id);

export async function expectPages(viewer, path, expected, limit) {
  let last = '';
  for (let start = 0; last !== null; start += limit) {
    const { data, pagination } = await ok(viewer.get(`${path}&limit=${limit}&lastTransactionID=${last}`));
    const page = expected.slice(start, start + limit);
    expect(data.map(comparable), path).toEqual(page);
    last = pagination.lastTransactionID;
    expect(last).toBe(page.at(-1)?.id ?? null);
  }
}

export async function expectSameView(viewer, people, model, limit) {
  const { id } = viewer;
  expect(await viewer.me()).toMatchObject({
    balance: model.balances.get(id) / 100,
    friendsCount: model.everyone(id, 'friend').length,
  });
  for (const [path, relationship] of [
    ['/me/blocked', 'blocked'],
    ['/me/friend-requests', 'theyRequested'],
    ['/me/friend-requests?direction=outgoing', 'youRequested'],
  ])
    expect(idsOf((await ok(viewer.get(path))).people)).toEqual(model.everyone(id, relationship));
  const { movements } = await ok(viewer.get('/me/movements?limit=100'));
  expect(
    movements.map(({ id, date, other, by, ...rest }) => ({ ...rest, other: other?.id, by: by?.id })),
  ).toEqual(model.movements(id).slice(0, 100));
  await expectPages(viewer, '/transactions?', model.feed(id, 'friends'), limit);
  await expectPages(viewer, '/transactions?feed=user', model.feed(id, 'user', id), limit);
  await expectPages(viewer, '/transactions/outstanding?', model.outstanding(id), limit);
  for (const party of people) {
    if (model.blockFor(id, party.id) === 'user_not_found') {
      await refused(
        viewer.get(`/transactions?feed=user&partyID=${party.id}`),
        404,
        'user_not_found',
        'partyID',
      );
      continue;
    }
    for (const feed of ['user', 'betweenUs']) {
      await expectPages(
        viewer,
        `/transactions?feed=${feed}&partyID=${party.id}`,
        model.feed(id, feed, party.id),
        limit,
      );
    }
  }
  for (const transaction of model.transactions) {
    const { status, body } = await viewer.get(`/transactions/${transaction.id}`);
    expect(status === 404 ? undefined : comparable(body)).toEqual(model.view(id, transaction));
    if (transaction.likes.size + transaction.comments.length > 0)
      await expectSameReactions(viewer, transaction, model);
  }
}

export async function expectSameConsole(viewer, party, model, limit) {
  for (const status of ['open', 'handled']) {
    const { body } = await viewer.get(`/admin/reports?status=${status}&limit=100`);
    expect(body.code ?? body.reports.map(comparableReport)).toEqual(model.reportList(viewer.id, status));
  }
  if (viewer.id !== model.organiser) {
    for (const path of ['/admin/transactions', `/admin/transactions/${model.transactions.at(-1).id}`])
      await refused(viewer.get(path), 403, 'not_allowed');
    return;
  }
  await expectPages(viewer, '/admin/transactions?', model.consoleList(), limit);
  await expectPages(viewer, `/admin/transactions?partyID=${party.id}`, model.consoleList(party.id), limit);
  for (const transaction of model.transactions) {
    const { status, body } = await viewer.get(`/admin/transactions/${transaction.id}`);
    expect(status === 404 ? undefined : comparable(body)).toEqual(model.consoleView(transaction));
  }
}

async function expectSameReactions(viewer, transaction, model) {
  const read = async (what) => (await viewer.get(`/transactions/${transaction.id}/${what}`)).body;
  const [likes, comments] = [await read('likes'), await read('comments')];
  expect({
    likes: likes.code ?? idsOf(likes.people),
    comments:
      comments.code ?? comments.comments.map(({ id, author, text }) => ({ id, author: author.id, text })),
  }).toEqual(
    model.view(viewer.id, transaction)
      ? model.reactions(viewer.id, transaction)
      : { likes: 'transaction_not_found', comments: 'transaction_not_found' },
  );
}
