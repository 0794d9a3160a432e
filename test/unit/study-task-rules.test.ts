import { expect, test } from 'vitest';
import { ticksFor } from '../../src/studies/recording/task-rules.ts';
import { STUDY_ACTIONS, TASK_GOALS } from '../../src/studies/terms.ts';

const progress = (tasks, ticks = []) => ({ tasks, ticks, signedUpAt: 1000 });
const EVERY_GOAL = progress(TASK_GOALS.map((goal) => ({ goal })));
const goalsTicked = (action) => ticksFor(EVERY_GOAL, action, 1000).map(({ task }) => TASK_GOALS[task - 1]);

test('each action meets its own goal, and either answer meets answer_request', () => {
  expect(Object.fromEntries(STUDY_ACTIONS.map((action) => [action, goalsTicked({ action })]))).toEqual({
    pay: ['pay'],
    request: ['request'],
    approve_request: ['answer_request'],
    deny_request: ['answer_request'],
    add_passkey: ['add_passkey'],
    save_codes: ['save_codes'],
    recover: ['recover'],
    sign_in: ['sign_in'],
  });
  expect(goalsTicked({ action: 'approve_request', isSigned: true })).toEqual([
    'answer_request',
    'sign_payment',
  ]);
});

test('an action ticks one task of each goal, and both count from the tick before', () => {
  const tasks = [{ goal: 'pay' }, { goal: 'sign_payment' }, { goal: 'pay' }, { goal: 'pay' }];
  const earlier = [{ task: 1, done_at: 1030, seconds_taken: 30 }];
  expect(ticksFor(progress(tasks, earlier), { action: 'pay', isSigned: true }, 1100)).toEqual([
    { task: 3, done_at: 1100, seconds_taken: 70 },
    { task: 2, done_at: 1100, seconds_taken: 70 },
  ]);
});

test('a delayed task counts from its very second, and its time runs from then', () => {
  const delayed = progress([{ goal: 'sign_in', afterSeconds: 500 }]);
  const at = (now) => ticksFor(delayed, { action: 'sign_in' }, now).map(({ seconds_taken }) => seconds_taken);
  expect([at(1499), at(1500), at(1520)]).toEqual([[], [0], [20]]);
});

test('a clock that is behind neither loses a tick nor gives a negative time', () => {
  expect(ticksFor(progress([{ goal: 'pay' }]), { action: 'pay' }, 990)).toEqual([
    { task: 1, done_at: 990, seconds_taken: 0 },
  ]);
});
