import { expect, test } from 'vitest';
import { moneyIn } from '../../web/src/api/money.ts';
import { draftOf } from '../../web/src/features/admin/studies/design/draft.ts';
import { changesFrom, toDesign } from '../../web/src/features/admin/studies/design/to-design.ts';

const money = moneyIn({ name: 'credits', sign: '¤' });
const settings = {
  autofill: false,
  authenticatorAttachment: 'platform',
  hints: ['hybrid', 'security-key', 'client-device'],
  residentKey: 'required',
  userVerification: 'preferred',
  unsignedDailyLimit: 0,
  recoveryPrompt: false,
  explanation: 'No password.',
};
const steps = [
  { action: 'befriend' },
  { action: 'pay', afterTask: 2, delaySeconds: 90, amount: 1234.56, text: 'Lunch' },
];
const design = {
  name: 'Pilot',
  consent: 'One.\n\nTwo.',
  arms: [{ name: 'A', weight: 3, settings }],
  tasks: [
    { goal: 'pay', text: 'Pay Sam' },
    { goal: 'sign_in', afterSeconds: 86_400 },
  ],
  confederates: [
    { username: 'sam', name: 'Sam', balance: 0, steps, answer: 'deny', answerDelaySeconds: 7200 },
  ],
  capacity: 60,
  seed: '7',
  surveyURL: 'https://survey.example/{participant}',
  completionCode: 'C0DE',
  debriefing: 'Sam was a script.',
};
const draft = draftOf(design, money);

test("the console's form gives back every part of a design as it was", () => {
  expect(toDesign(draft, money)).toEqual(design);
  expect(changesFrom(design, toDesign(draft, money))).toEqual({});
  expect(changesFrom(design, toDesign({ ...draft, capacity: '' }, money))).toEqual({ capacity: null });
});

test("a confederate's step follows its task when another is removed, and is refused when its own is", () => {
  const [first, second] = draft.tasks;
  expect(toDesign({ ...draft, tasks: [second] }, money).confederates[0].steps[1].afterTask).toBe(1);
  expect(() => toDesign({ ...draft, tasks: [first] }, money)).toThrow(
    expect.objectContaining({ field: 'confederates[0].steps[1].afterTask' }),
  );
});
