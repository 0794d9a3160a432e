import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { Model } from '../support/model.ts';
import { startSite } from '../support/site.ts';

const PEOPLE = 5;
const seed = Number(process.env.MODEL_SEED ?? 20_261);
const numRuns = Number(process.env.MODEL_RUNS ?? 6);

const site = await startSite();
const who = fc.nat(PEOPLE - 1);
const audience = fc.constantFrom('private', 'friends', 'public');
const amount = fc.oneof(fc.integer({ min: 1, max: 9000 }), fc.integer({ min: 20_000, max: 70_000 }));
const record = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
const step = fc.oneof(
  {
    weight: 4,
    arbitrary: record('relate', {
      who,
      other: who,
      wish: fc.constantFrom('friend', 'friend', 'friend', 'none'),
    }),
  },
  {
    weight: 7,
    arbitrary: record('create', {
      who,
      other: who,
      action: fc.constantFrom('pay', 'request'),
      amount,
      audience,
    }),
  },
  {
    weight: 5,
    arbitrary: record('answer', {
      action: fc.constantFrom('approve', 'approve', 'deny', 'cancel'),
      pick: fc.nat(1000),
      // Mostly the right person and a pending request; otherwise anyone, and any transaction.
      intruder: fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: who }),
      audience: fc.option(audience, { nil: undefined, freq: 2 }),
    }),
  },
);

function comparable({ actor, target, note, dateCreated, dateCompleted, ...rest }) {
  return { ...rest, actor: actor.id, target: target.id, isCompleted: dateCompleted !== null };
}

/** Runs one step on both sides, and names its outcome. */
async function run(step, people, model) {
  if (step.type === 'relate') {
    const [caller, other] = [people[step.who], people[step.other]];
    const { body } = await caller.relate(other, step.wish);
    const expected = model.relate(caller.id, other.id, step.wish);
    expect(body.code ?? body.profile.relationship).toBe(expected);
    return expected;
  }
  const { caller, body, expected } = await (step.type === 'create' ? create : answer)(step, people, model);
  if (typeof expected === 'string') {
    expect(body.code).toBe(expected);
    return expected;
  }
  expected.id ??= body.id;
  expect(comparable(body)).toEqual(model.view(caller.id, expected));
  return `${expected.action} ${expected.status}`;
}

async function create({ who, other, action, amount, audience }, people, model) {
  const caller = people[who];
  const { body } = await caller.pay(people[other], amount / 100, { action, audience });
  return { caller, body, expected: model.create(caller.id, people[other].id, action, amount, audience) };
}

async function answer({ action, pick, intruder, audience }, people, model) {
  const choices = model.transactions.filter(({ status }) => intruder !== undefined || status === 'pending');
  const transaction = choices[pick % choices.length] ?? { id: 0, actor: -1, target: -1 };
  const dueId = action === 'cancel' ? transaction.actor : transaction.target;
  const caller = people[intruder] ?? people.find(({ id }) => id === dueId) ?? people[0];
  const { body } = await caller.answer(transaction, action, { audience });
  return { caller, body, expected: model.answer(caller.id, transaction, action, audience) };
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
    friendsCount: model.friendsOf(id).length,
  });
  await expectPages(viewer, '/transactions?', model.feed(id, 'friends'), limit);
  await expectPages(viewer, '/transactions?feed=user', model.feed(id, 'user', id), limit);
  await expectPages(viewer, '/transactions/outstanding?', model.outstanding(id), limit);
  for (const party of people) {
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
  }
}

test('random steps agree with a plain model, for every viewer', { timeout: numRuns * 20_000 }, async () => {
  const outcomes = new Set();
  const rounds = fc.array(fc.array(step, { minLength: 25, maxLength: 40 }), { minLength: 2, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(rounds, fc.integer({ min: 2, max: 6 }), async (rounds, limit) => {
      const people = await site.signUpMany(PEOPLE);
      const model = new Model(
        people.map(({ id }) => id),
        50_000,
      );
      for (const steps of rounds) {
        for (const step of steps) outcomes.add(await run(step, people, model));
        await Promise.all(people.map((viewer) => expectSameView(viewer, people, model, limit)));
      }
    }),
    { seed, numRuns, unbiased: true, endOnFailure: true },
  );

  // The steps must have reached every outcome, or their agreement would say little.
  expect([...outcomes].sort()).toEqual([
    'friend',
    'insufficient_funds',
    'none',
    'not_allowed',
    'not_pending',
    'pay settled',
    'request cancelled',
    'request denied',
    'request pending',
    'request settled',
    'self_relationship',
    'self_transaction',
    'transaction_not_found',
    'youRequested',
  ]);
  expect((await site.audit()).isRight).toBe(true);
});
