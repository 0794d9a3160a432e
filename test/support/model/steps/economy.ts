// The mix of steps for a whole economy. The last of `people` is the shared account, as one of its members calls for it.
import fc from 'fast-check';
import { leftOf, payerAndPayeeOf } from '../members.ts';
import { CONSOLE_STEPS } from './console.ts';
import { MEMBER_STEPS } from './members.ts';
import { anyone, expectSame, intruder, judge, mostly, personWith, pick } from './parts.ts';
import { SHARED_ACCOUNT_STEPS } from './shared-account.ts';
import { SHOP_STEPS } from './shop.ts';
import { STANDING_ORDER_STEPS } from './standing-orders.ts';

const reused = (step, weight: number, fields = {}) => ({
  ...step,
  weight,
  fields: { ...step.fields, ...fields },
});
const REFUND_STEP = {
  weight: 4,
  fields: { intruder, pick, part: fc.constantFrom('rest', 'half', 'half', 'too much') },
  async run({ intruder, pick, part }, people, model) {
    const fits = ({ status, original }) => status === 'settled' && !original;
    const payment = mostly(model.transactions, fits, pick);
    const caller = people[intruder] ?? personWith(people, payerAndPayeeOf(payment)[1]);
    const left = leftOf(payment) || 1;
    const amount = { half: Math.ceil(left / 2), 'too much': left + 1 }[part];
    const answer = await caller.post(`/transactions/${payment.id}/refund`, {
      amount: amount && amount / 100,
    });
    const expected = model.refund(caller.id, payment, amount);
    return judge(answer, expected, (body) => expectSame(body, expected, caller, model) && part);
  },
};

const STEPS = {
  relate: reused(MEMBER_STEPS.relate, 4, { other: anyone }),
  create: reused(MEMBER_STEPS.create, 8, { who: anyone, other: anyone }),
  split: reused(MEMBER_STEPS.split, 2, { who: anyone }),
  answer: reused(MEMBER_STEPS.answer, 4),
  reverse: reused(CONSOLE_STEPS.reverse, 1),
  order: reused(CONSOLE_STEPS.order, 1),
  reset: reused(CONSOLE_STEPS.reset, 1, { intruder: fc.constantFrom(0, 1, 2) }),
  setCreditLimit: reused(CONSOLE_STEPS.setCreditLimit, 1, {
    isRemoved: fc.constant(false),
    who: fc.option(anyone),
  }),
  switchOversight: reused(CONSOLE_STEPS.switchOversight, 1),
  refund: REFUND_STEP,
  ...SHARED_ACCOUNT_STEPS,
  ...SHOP_STEPS,
  ...STANDING_ORDER_STEPS,
};

/** Each step also picks who acts, should it be the shared account's turn. */
export const ECONOMY_STEPS = Object.fromEntries(
  Object.entries(STEPS).map(([type, step]) => [type, reused(step, step.weight, { memberPick: pick })]),
);
