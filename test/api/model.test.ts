import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { setRole } from '../support/commands.ts';
import { ConsoleModel } from '../support/model-console.ts';
import { comparableReport, GROUP } from '../support/model-console-steps.ts';
import { comparable, PEOPLE } from '../support/model-step-parts.ts';
import { runStep, step } from '../support/model-steps.ts';
import { startSite } from '../support/site.ts';
import { groupOf } from '../support/staff.ts';

const seed = Number(process.env.MODEL_SEED ?? 20_261);
const numRuns = Number(process.env.MODEL_RUNS ?? 5);

const idsOf = (people) => people.map(({ id }) => id);

/** The console reaches everyone on a site, so each run has its own. */
async function startRun() {
  const site = await startSite();
  const people = await site.signUpMany(PEOPLE);
  const [organiser, moderator] = people;
  const group = people.slice(1, 4);
  await setRole(site, organiser, 'organiser');
  await setRole(site, moderator, 'moderator');
  await groupOf(organiser, group, GROUP);
  const cast = { organiser: organiser.id, moderator: moderator.id, group: idsOf(group) };
  return { site, people, model: new ConsoleModel(idsOf(people), 50_000, cast) };
}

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
  const { movements } = await ok(viewer.get('/me/movements?limit=100'));
  expect(
    movements.map(({ id, date, other, by, ...rest }) => ({ ...rest, other: other?.id, by: by?.id })),
  ).toEqual(model.movements(id));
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

async function expectSameConsole(viewer, party, model, limit) {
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

test('random steps agree with a plain model, for every viewer', { timeout: numRuns * 20_000 }, async () => {
  const outcomes = new Set();
  const rounds = fc.array(fc.array(step, { minLength: 75, maxLength: 90 }), { minLength: 2, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(rounds, fc.integer({ min: 3, max: 8 }), async (rounds, limit) => {
      const { site, people, model } = await startRun();
      for (const steps of rounds) {
        for (const step of steps) outcomes.add(`${step.type}: ${await runStep(step, people, model)}`);
        await Promise.all(
          people.flatMap((viewer) => [
            expectSameView(viewer, people, model, limit),
            expectSameConsole(viewer, people[limit % PEOPLE], model, limit),
          ]),
        );
        for (const sight of model.sights()) outcomes.add(`sight: ${sight}`);
      }
      expect(await site.audit()).toMatchObject({ isRight: true });
      await site.app.close();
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
      'on credit',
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
    order: ['grant', 'charge', 'charge into debt', 'not_allowed'],
    undo: ['grant', 'charge', 'already_undone', 'operation_not_found', 'not_allowed'],
    reset: ['done', 'with requests', 'not_allowed'],
    reverse: [
      'with amount',
      'without amount',
      'already_refunded',
      'not_settled',
      'transaction_not_found',
      'not_allowed',
    ],
    report: ['transaction', 'comment', 'profile', 'transaction_not_found', 'comment_not_found'],
    handleReport: [
      'transaction hidden',
      'comment hidden',
      'transaction dismissed',
      'already_hidden',
      'not_allowed',
    ],
    sight: [
      'unseen',
      'as a member',
      'overseen',
      'overseen, though it is off now',
      'unseen, though it is on now',
      'reported by a party',
      'reported by an onlooker',
    ],
  };
  const missed = Object.entries(due)
    .flatMap(([type, names]) => names.map((name) => `${type}: ${name}`))
    .filter((outcome) => !outcomes.has(outcome));
  expect(missed).toEqual([]);
});
