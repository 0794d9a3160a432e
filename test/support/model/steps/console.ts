// The model test's steps of staff, and reports. The first person is the organiser, and the second the moderator.
import fc from 'fast-check';
import { expect } from 'vitest';
import { ok } from '../../caller.ts';
import { involves } from '../members.ts';
import { among, amount, comparable, intruder, judge, pick, target, who } from './parts.ts';

export const GROUP = 'Blue';

const kind = fc.constantFrom('grant', 'charge');
const creditLimit = fc.constantFrom(0, 5000, 40_000);

export function comparableReport({ reporter, author, handledBy, transaction, comment, ...rest }) {
  return {
    ...{ id: rest.id, kind: rest.kind, status: rest.status },
    ...{ reporter: reporter.id, author: author.id, handledBy: handledBy?.id },
    transaction: transaction && comparable(transaction),
    comment: comment && { id: comment.id, author: comment.author.id, text: comment.text },
  };
}

/** Each gives the call's body, and files the report in the model. */
const REPORTS = {
  transaction(step, people, model) {
    const { caller, transaction } = target(step, people, model);
    return [{ transactionID: transaction.id }, model.reportTransaction(caller.id, transaction)];
  },
  /** An onlooker's report of a transaction whose amount the organiser has not seen. */
  othersTransaction({ who, pick }, people, model) {
    const { id } = people[who];
    const isNews = (transaction) => !involves(transaction, id) && !model.consoleView(transaction)?.amount;
    const transaction = among(
      model.transactions.filter((transaction) => isNews(transaction) && model.view(id, transaction)),
      pick,
    );
    return [{ transactionID: transaction.id }, model.reportTransaction(id, transaction)];
  },
  comment({ who, pick }, people, model) {
    const transaction = among(
      model.transactions.filter(({ comments }) => comments.length > 0),
      pick,
    );
    const comment = among(transaction.comments, pick);
    return [{ commentID: comment.id }, model.reportComment(people[who].id, transaction, comment)];
  },
  profile({ who, pick }, people, model) {
    const { id } = among(people, pick);
    return [{ userID: id }, model.reportProfile(people[who].id, id)];
  },
};

export const CONSOLE_STEPS = {
  order: {
    weight: 2,
    fields: {
      intruder,
      kind,
      amount,
      scope: fc.oneof(fc.uniqueArray(who, { minLength: 1, maxLength: 3 }), fc.constantFrom('group', 'all')),
    },
    async run({ intruder = 0, kind, amount, scope }, people, model) {
      const recipients = Array.isArray(scope)
        ? { userIDs: scope.map((n) => people[n].id) }
        : { group: { group: GROUP }, all: { all: true } }[scope];
      const [caller, note] = [people[intruder], `For ${amount}`];
      const answer = await caller.post(`/admin/${kind}s`, { ...recipients, amount: amount / 100, note });
      const expected = model.order(caller.id, kind, recipients, amount, note);
      return judge(answer, expected, ({ id, count }) => {
        expect(count).toBe(expected.people.length);
        expected.id = id;
        const isInDebt = expected.people.some((id) => model.balances.get(id) < 0);
        return kind === 'charge' && isInDebt ? 'charge into debt' : kind;
      });
    },
  },
  undo: {
    weight: 1,
    fields: { intruder, pick, isMistaken: fc.constantFrom(false, false, false, true) },
    async run({ intruder = 0, pick, isMistaken }, people, model) {
      const [caller, operation] = [people[intruder], among(model.operations, pick)];
      const kind = (operation.kind === 'grant') !== isMistaken ? 'grant' : 'charge';
      const answer = await caller.post(`/admin/${kind}s/${operation.id}/undo`);
      return judge(answer, model.undo(caller.id, kind, operation), ({ count }) => {
        expect(count).toBe(operation.people.length);
        return kind;
      });
    },
  },
  reset: {
    weight: 1,
    fields: {
      intruder: fc.constantFrom(0, 0, 1, 2),
      group: fc.constantFrom(GROUP, undefined),
      balance: fc.constantFrom(0, 50_000, 50_000, 50_000),
    },
    async run({ intruder, group, balance }, people, model) {
      const caller = people[intruder];
      const answer = await caller.post('/admin/reset', { group, balance: balance / 100, note: 'Spring' });
      const expected = model.reset(caller.id, { group }, balance, 'Spring');
      return judge(answer, expected, ({ count }) => {
        expect(count).toBe(expected.people.length);
        return expected.requests.length > 0 ? 'with requests' : 'done';
      });
    },
  },
  reverse: {
    weight: 2,
    fields: { intruder, pick },
    async run({ intruder = 0, pick }, people, model) {
      const candidates = model.transactions.filter(({ refunded }) => pick % 6 > 0 || refunded > 0);
      const [caller, original] = [people[intruder], among(candidates, pick)];
      const answer = await caller.post(`/admin/transactions/${original.id}/reverse`, { note: 'Back' });
      const expected = model.reverse(caller.id, original, 'Back');
      return judge(answer, expected, (body) => {
        expected.id = body.id;
        // The answer for a new transaction says nothing of blocks.
        const { reactionsClosed, otherBlocked, ...view } = model.consoleView(expected);
        expect(comparable(body)).toEqual(view);
        return 'amount' in body ? 'with amount' : 'without amount';
      });
    },
  },
  setCreditLimit: {
    weight: 1,
    fields: { who: fc.option(who, { freq: 2 }), creditLimit, isRemoved: fc.boolean() },
    async run({ who, creditLimit, isRemoved }, people, model) {
      if (who === null) {
        await ok(people[0].put('/admin/settings', { creditLimit: creditLimit / 100 }));
        model.siteCreditLimit = creditLimit;
        return 'site';
      }
      const { id } = people[who];
      const isOwn = !(isRemoved && model.creditLimits.has(id));
      await ok(people[0].patch(`/admin/members/${id}`, { creditLimit: isOwn ? creditLimit / 100 : null }));
      if (isOwn) model.creditLimits.set(id, creditLimit);
      else model.creditLimits.delete(id);
      return 'person';
    },
  },
  switchOversight: {
    weight: 1,
    fields: { who },
    async run({ who }, people, model) {
      model.oversight = !model.oversight;
      await ok(people[0].put('/admin/settings', { oversight: model.oversight }));
      expect(Boolean((await ok(people[who].get('/site'))).oversight)).toBe(model.oversight);
      return 'done';
    },
  },
  report: {
    weight: 3,
    fields: {
      who,
      pick,
      kind: fc.constantFrom(
        'transaction',
        'transaction',
        'othersTransaction',
        'othersTransaction',
        'comment',
        'comment',
        'profile',
      ),
    },
    async run(step, people, model) {
      const [subject, expected] = REPORTS[step.kind](step, people, model);
      return judge(await people[step.who].post('/reports', subject), expected, async () => {
        expected.id ??= (await ok(people[0].get('/admin/reports?limit=1'))).reports[0].id;
        return expected.kind;
      });
    },
  },
  handleReport: {
    weight: 2,
    fields: {
      who: fc.constantFrom(0, 0, 1, 1, 1, 2),
      pick,
      action: fc.constantFrom('hide', 'hide', 'dismiss'),
    },
    async run({ who, pick, action }, people, model) {
      const candidates = model.reports.filter(({ status }) => pick % 4 > 0 || status !== 'open');
      const [caller, report] = [people[who], among(candidates, pick)];
      const answer = await caller.put(`/admin/reports/${report.id}`, { action });
      return judge(answer, model.handleReport(caller.id, report, action), (body) => {
        expect(comparableReport(body.report)).toEqual(model.reportView(caller.id, report));
        return `${report.kind} ${report.status}`;
      });
    },
  },
};
