// The model test's steps of people who pay, befriend and react.
import fc from 'fast-check';
import { expect } from 'vitest';
import { ok } from '../../caller.ts';
import {
  among,
  amount,
  audience,
  expectSame,
  intruder,
  judge,
  personWith,
  pick,
  target,
  who,
} from './parts.ts';

const wideAudience = fc.constantFrom('private', 'friends', 'friends', 'public', 'public');

export const MEMBER_STEPS = {
  relate: {
    weight: 6,
    fields: {
      who,
      other: who,
      wish: fc.constantFrom('friend', 'friend', 'friend', 'friend', 'none', 'none', 'blocked'),
    },
    async run({ who, other, wish }, people, model) {
      const { body } = await people[who].relate(people[other], wish);
      const expected = model.relate(people[who].id, people[other].id, wish);
      expect(body.code ?? body.profile.relationship).toBe(expected);
      return expected;
    },
  },
  create: {
    weight: 8,
    fields: {
      who,
      other: who,
      action: fc.constantFrom('pay', 'pay', 'request'),
      amount,
      audience: wideAudience,
    },
    async run({ who, other, action, amount, audience }, people, model) {
      const answer = await people[who].pay(people[other], amount / 100, {
        action,
        audience,
        note: model.nextNote,
      });
      const expected = model.create(people[who].id, people[other].id, action, amount, audience);
      return judge(answer, expected, (body) => {
        const outcome = expectSame(body, expected, people[who], model);
        return action === 'pay' && body.balance < 0 ? 'on credit' : outcome;
      });
    },
  },
  split: {
    weight: 1,
    fields: {
      who,
      sharers: fc.uniqueArray(who, { minLength: 1, maxLength: 4 }),
      amount,
      audience: wideAudience,
    },
    async run({ who, sharers, amount, audience }, people, model) {
      const ids = sharers.map((n) => people[n].id);
      const answer = await people[who].split(
        amount / 100,
        ids.map((targetID) => ({ targetID })),
        { audience, note: model.nextNote },
      );
      const expected = model.split(people[who].id, ids, amount, audience);
      return judge(answer, expected, ({ id, transactions }) => {
        expected.id = id;
        expect(transactions).toHaveLength(expected.requests.length);
        for (const [n, request] of expected.requests.entries())
          expectSame(transactions[n], request, people[who], model);
        return 'done';
      });
    },
  },
  answer: {
    weight: 5,
    fields: {
      action: fc.constantFrom('approve', 'approve', 'deny', 'cancel'),
      pick,
      intruder,
      audience: fc.option(audience, { nil: undefined, freq: 2 }),
    },
    async run({ action, pick, intruder, audience }, people, model) {
      const transaction = among(
        model.transactions.filter(
          ({ status }) => intruder !== undefined || pick % 6 === 0 || status === 'pending',
        ),
        pick,
      );
      const caller =
        people[intruder] ?? personWith(people, action === 'cancel' ? transaction.actor : transaction.target);
      const answer = await caller.answer(transaction, action, { audience });
      const expected = model.answer(caller.id, transaction, action, audience);
      return judge(answer, expected, (body) => expectSame(body, expected, caller, model));
    },
  },
  setMaxAudience: {
    weight: 1,
    fields: { who, audience: wideAudience },
    async run({ who, audience }, people, model) {
      await ok(people[who].put('/me/settings', { maxAudience: audience }));
      model.maxAudiences.set(people[who].id, audience);
      return 'done';
    },
  },
  limitThenApprove: {
    weight: 1,
    fields: {
      pick,
      side: fc.constantFrom('actor', 'target'),
      audience: fc.constantFrom('private', 'friends'),
    },
    async run({ pick, side, audience }, people, model) {
      const request = among(
        model.transactions.filter(({ status }) => status === 'pending'),
        pick * 6 + 1,
      );
      const who = people.indexOf(personWith(people, request[side]));
      const before = model.maxAudiences.get(people[who].id) ?? 'public';
      await MEMBER_STEPS.setMaxAudience.run({ who, audience }, people, model);
      const outcome = await MEMBER_STEPS.answer.run({ action: 'approve', pick: pick * 6 + 1 }, people, model);
      await MEMBER_STEPS.setMaxAudience.run({ who, audience: before }, people, model);
      return outcome;
    },
  },
  narrow: {
    weight: 2,
    fields: { who, pick, audience, isAll: fc.constantFrom(false, false, false, true) },
    async run(step, people, model) {
      const { caller, transaction } = target(step, people, model);
      if (step.isAll) {
        const { narrowed } = await ok(caller.put('/me/transactions/audience', { audience: step.audience }));
        expect(narrowed).toBe(model.narrowAll(caller.id, step.audience));
        return narrowed > 0 ? 'all' : 'done';
      }
      const answer = await caller.narrow(transaction, step.audience);
      const expected = model.narrow(caller.id, transaction, step.audience);
      return judge(answer, expected, (body) => expectSame(body, expected, caller, model) && 'done');
    },
  },
  like: {
    weight: 3,
    fields: { who, pick, deed: fc.constantFrom('like', 'like', 'like', 'unlike') },
    async run(step, people, model) {
      const { caller, transaction } = target(step, people, model);
      const answer = await caller.send(
        step.deed === 'like' ? 'PUT' : 'DELETE',
        `/transactions/${transaction.id}/like`,
      );
      const expected = model[step.deed](caller.id, transaction);
      return judge(answer, expected, (body) => expectSame(body, expected, caller, model) && 'done');
    },
  },
  comment: {
    weight: 4,
    fields: { who, pick },
    async run(step, people, model) {
      const { caller, transaction } = target(step, people, model);
      const answer = await caller.comment(transaction, `Comment ${step.pick}`);
      const expected = model.comment(caller.id, transaction, `Comment ${step.pick}`);
      return judge(answer, expected, ({ comment }) => {
        expected.id = comment.id;
        expect({ id: comment.id, author: comment.author.id, text: comment.text }).toEqual(expected);
        return 'done';
      });
    },
  },
  blockAuthor: {
    weight: 1,
    fields: { who, pick },
    run({ who, pick }, people, model) {
      const { author } = among(
        model.transactions.flatMap(({ comments }) => comments),
        pick,
      );
      return MEMBER_STEPS.relate.run(
        { who, other: people.indexOf(personWith(people, author)), wish: 'blocked' },
        people,
        model,
      );
    },
  },
  deleteComment: {
    weight: 2,
    fields: { who, pick },
    async run({ who, pick }, people, model) {
      const transaction = among(
        model.transactions.filter(({ comments }) => comments.length > 0),
        pick,
      );
      // Now and then one that may be another transaction's.
      const comment = among(
        pick % 3 === 0 ? model.transactions.flatMap(({ comments }) => comments) : transaction.comments,
        pick + 1,
      );
      const answer = await people[who].delete(`/transactions/${transaction.id}/comments/${comment.id}`);
      return judge(answer, model.deleteComment(people[who].id, transaction, comment), (body) => {
        expect(body).toEqual({ ok: true });
        return 'done';
      });
    },
  },
};
