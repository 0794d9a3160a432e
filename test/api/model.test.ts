import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { Model } from '../support/model.ts';
import { comparable, PEOPLE, runStep, step } from '../support/model-steps.ts';
import { startSite } from '../support/site.ts';

const seed = Number(process.env.MODEL_SEED ?? 20_261);
const numRuns = Number(process.env.MODEL_RUNS ?? 5);

const site = await startSite();
const idsOf = (people) => people.map(({ id }) => id);

async function expectPages(viewer, path, expected, limit) {
  let last = '';
  for (let start = 0; last !== null; start += limit) {
    const { data, pagination } = await ok(viewer.get(`${path}&limit=${limit}&lastTransactionID=${last}`));
    const page = expected.slice(start, start + limit);
    expect(data.map(comparable), path).toEqual(page);
    last = pagination.lastTransactionID;
    expect(last).toBe(page.at(-1)?.id ?? null);
  }
}

async function expectSameView(viewer, people, model, limit) {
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
  await expectPages(viewer, '/transactions?', model.feed(id, 'friends'), limit);
  await expectPages(viewer, '/transactions?feed=user', model.feed(id, 'user', id), limit);
  await expectPages(viewer, '/transactions/outstanding?', model.outstanding(id), limit);
  for (const party of people) {
    if (model.relationship(id, party.id) === 'user_not_found') {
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

test('random steps agree with a plain model, for every viewer', { timeout: numRuns * 20_000 }, async () => {
  const outcomes = new Set();
  const rounds = fc.array(fc.array(step, { minLength: 55, maxLength: 70 }), { minLength: 2, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(rounds, fc.integer({ min: 3, max: 8 }), async (rounds, limit) => {
      const people = await site.signUpMany(PEOPLE);
      const model = new Model(
        people.map(({ id }) => id),
        50_000,
      );
      for (const steps of rounds) {
        for (const step of steps) outcomes.add(`${step.type}: ${await runStep(step, people, model)}`);
        await Promise.all(people.map((viewer) => expectSameView(viewer, people, model, limit)));
      }
    }),
    { seed, numRuns, unbiased: true, endOnFailure: true },
  );

  // The steps must have reached these, or their agreement would say little.
  const due = {
    relate: [
      'friend',
      'youRequested',
      'none',
      'blocked',
      'self_relationship',
      'user_not_found',
      'user_blocked',
    ],
    create: [
      'pay settled',
      'request pending',
      'insufficient_funds',
      'self_transaction',
      'user_not_found',
      'user_blocked',
    ],
    split: ['done', 'user_not_found', 'user_blocked'],
    answer: [
      'request settled',
      'request denied',
      'request cancelled',
      'not_allowed',
      'not_pending',
      'transaction_not_found',
    ],
    narrow: ['done', 'all', 'cannot_widen', 'not_allowed', 'transaction_not_found'],
    like: ['done', 'not_allowed', 'transaction_not_found'],
    comment: ['done', 'not_allowed', 'transaction_not_found'],
    deleteComment: ['done', 'not_allowed', 'comment_not_found', 'transaction_not_found'],
  };
  const missed = Object.entries(due)
    .flatMap(([type, names]) => names.map((name) => `${type}: ${name}`))
    .filter((outcome) => !outcomes.has(outcome));
  expect(missed).toEqual([]);
  expect((await site.audit()).isRight).toBe(true);
});
