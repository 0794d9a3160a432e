import { test } from 'vitest';
import { ConsoleModel } from '../support/model/console.ts';
import { checkAgainstModel, OPENING_BALANCE, startCast } from '../support/model/run.ts';
import { CONSOLE_STEPS } from '../support/model/steps/console.ts';
import { MEMBER_STEPS } from '../support/model/steps/members.ts';
import { PEOPLE } from '../support/model/steps/parts.ts';
import { expectSameConsole, expectSameView, idsOf } from '../support/model/views.ts';

const RUNS = Number(process.env.MODEL_RUNS ?? 5);
const STEPS = { ...CONSOLE_STEPS, ...MEMBER_STEPS };

const DUE = {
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

async function startRun() {
  const { site, people, cast } = await startCast();
  const model = new ConsoleModel(idsOf(people), OPENING_BALANCE, cast);
  async function compare(limit) {
    await Promise.all(
      people.flatMap((viewer) => [
        expectSameView(viewer, people, model, limit),
        expectSameConsole(viewer, people[limit % PEOPLE], model, limit),
      ]),
    );
    return model.sights();
  }
  return { site, compare, take: (step) => STEPS[step.type].run(step, people, model) };
}

test('random steps agree with a plain model, for every viewer', { timeout: RUNS * 20_000 }, () =>
  checkAgainstModel(STEPS, RUNS, startRun, DUE),
);
