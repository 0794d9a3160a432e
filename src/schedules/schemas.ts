import Type, { type Static } from 'typebox';
import { AppAttestAssertion } from '../accounts/schemas/app-attest.ts';
import { Limit } from '../api/paging.ts';
import { Choice, IntegerOrNull, Named, Time, WholeNumber } from '../api/schemas.ts';
import { ACTIONS, NewTransaction } from '../payments/schemas.ts';
import { STOP_REASONS, type StopReason } from '../payments/stop-reasons.ts';
import { AUDIENCES, Person } from '../people/schemas.ts';
import { PERIODS } from '../receipts/schedule.ts';

export const ORDER_PAGE_SIZE = { usual: 25, most: 100 };
const MAX_INTERVAL = 366;
const MAX_COUNT = 10_000;

/** A field within another. As at the top of a body, `null` means that it is left out. */
const Inner = <Value>(type: string[], rules: object) =>
  Type.Optional(Type.Unsafe<Value | null>({ type: [...type, 'null'], ...rules }));

export const NewSchedule = Type.Object({
  every: Inner<(typeof PERIODS)[number]>(['string'], {
    enum: [...PERIODS, null],
    description: 'Leave it out for an order that runs once.',
  }),
  interval: Inner<number>(['integer'], {
    minimum: 1,
    maximum: MAX_INTERVAL,
    description: 'So many days, weeks or months lie between two runs. Default 1.',
  }),
  start: Type.String({
    description:
      "The first run's local time, such as `2027-01-31T09:00`, with or without seconds. At most 5 minutes ago.",
  }),
  timeZone: Type.String({ description: 'An IANA name, such as `Europe/Berlin`.' }),
  count: Inner<number>(['integer'], {
    minimum: 1,
    maximum: MAX_COUNT,
    description: 'How many runs there are, with those that are skipped or fall in a pause.',
  }),
  until: Inner<string | number>(['string', 'integer'], {
    description: 'No run is due after this: a date with all of its day, a local time, or Unix seconds.',
  }),
});
export type NewSchedule = Static<typeof NewSchedule>;

const Schedule = Type.Object({
  every: Type.Optional(Choice(PERIODS, 'Absent if it runs once.')),
  interval: Type.Optional(Type.Integer({ description: 'Absent if it was not given, which means 1.' })),
  start: Type.String({ description: 'Local time.' }),
  timeZone: Type.String(),
  count: Type.Optional(Type.Integer()),
  until: Type.Optional(Type.String({ description: 'A date, or a local time.' })),
});

const { assertion: _assertion, appAttestAssertion, ...payment } = NewTransaction.properties;

export const StandingOrderWish = Type.Object({ ...payment, schedule: NewSchedule });
export type StandingOrderWish = Static<typeof StandingOrderWish>;

export const NewStandingOrder = Type.Object({
  ...StandingOrderWish.properties,
  assertion: Type.Optional(
    Type.Unknown({
      description:
        "A passkey's answer to `POST /standing-orders/challenge`: AuthenticationResponseJSON, whole or slim.",
    }),
  ),
  appAttestAssertion,
});
export type NewStandingOrder = Static<typeof NewStandingOrder>;

export type { StopReason };

/** What a member's order and an organiser's have in common. */
export const ORDER_FIELDS = {
  id: Type.Integer(),
  status: Choice(
    ['active', 'paused', 'finished', 'cancelled', 'stopped'],
    'The last three are final. Its owner cancels an order, and the server stops one that can no longer run.',
  ),
  stopReason: Type.Optional(
    Type.Unsafe<StopReason | (string & {})>({
      type: 'string',
      description: `Only for its owner, once it has stopped. One of ${STOP_REASONS.join(', ')}. \`block\` is the owner's own, and \`unavailable\` means that the other party cannot be reached. More may follow.`,
    }),
  ),
  actor: Named(Person),
  amount: Type.Number({ description: 'Of one run.' }),
  note: Type.String({ description: 'Empty for the other party until a run has been made.' }),
  schedule: Schedule,
  dateCreated: Time,
  dateNext: IntegerOrNull('When the next run is due, in Unix seconds. `null` unless it is active.'),
  nextRun: IntegerOrNull("That run's number. The first is 1."),
};

export const StandingOrder = Type.Object(
  {
    ...ORDER_FIELDS,
    action: Choice(ACTIONS),
    target: Named(Person),
    by: Type.Optional(Named(Person)),
    audience: Choice(AUDIENCES),
    keyFingerprint: Type.Optional(
      Type.String({ description: 'Only if a passkey signed it: names that key.' }),
    ),
  },
  { description: '`actor` is its owner. For a shared account, `by` is the member who made it.' },
);
export type StandingOrder = Static<typeof StandingOrder>;

export const StandingOrderAnswer = Type.Object({ standingOrder: StandingOrder });

export const OUTCOME_DESCRIPTION = { description: 'Empty if the key has made no standing order so far.' };
export const StandingOrderOutcome = Type.Partial(StandingOrderAnswer, OUTCOME_DESCRIPTION);

export const KeyHeader = Type.Object({
  'idempotency-key': Type.String({ description: 'That of a new standing order.' }),
});

export const StandingOrderParams = Type.Object({ id: WholeNumber("The standing order's id.") });

export const OrderAction = Choice(['pause', 'resume', 'cancel'], 'Repeating one is harmless.');

export const StandingOrderChange = Type.Object({
  action: OrderAction,
  appAttestAssertion: Type.Optional(AppAttestAssertion),
});
export type StandingOrderChange = Static<typeof StandingOrderChange>;

export const StandingOrderPaging = Type.Object({
  status: Type.Optional(Choice(['live', 'ended'], '`live` is active or paused. Default: both.')),
  limit: Limit(ORDER_PAGE_SIZE),
  lastStandingOrderID: Type.Optional(WholeNumber('Go on with those older than this one.')),
});
export type StandingOrderPaging = Static<typeof StandingOrderPaging>;

export const StandingOrderQuery = Type.Object({
  direction: Type.Optional(
    Choice(
      ['outgoing', 'incoming'],
      "Default `outgoing`: your own. `incoming` is others' orders that pay or ask you, from their first run on.",
    ),
  ),
  ...StandingOrderPaging.properties,
});
export type StandingOrderQuery = Static<typeof StandingOrderQuery>;

export const OrderPagination = Type.Object({
  lastStandingOrderID: IntegerOrNull('`null` on an empty page.'),
});

export const StandingOrderPage = Type.Object({
  standingOrders: Type.Array(StandingOrder),
  pagination: OrderPagination,
});
export type StandingOrderPage = Static<typeof StandingOrderPage>;

const StandingOrderRun = Type.Object({
  number: Type.Integer({ description: 'The first is 1. Runs that fell in a pause are not listed.' }),
  outcome: Choice(
    ['made', 'skipped', 'refused', 'missed'],
    '`skipped` lacked funds, `refused` met a limit, and `missed` fell while the site was down. The other party sees only the first two.',
  ),
  reason: Type.Optional(
    Type.String({ description: 'If skipped or refused: an error code, such as `signature_required`.' }),
  ),
  missedCount: Type.Optional(Type.Integer({ description: 'How many were missed, ending with this one.' })),
  dateDue: Time,
  date: Type.Integer({ description: 'When it was dealt with, in Unix seconds.' }),
  transactionID: Type.Optional(Type.Integer({ description: 'The payment or request that it made.' })),
  operationID: Type.Optional(Type.Integer({ description: 'The grant or charge that it made.' })),
});
export type StandingOrderRun = Static<typeof StandingOrderRun>;

export const RunPaging = Type.Object({
  limit: Limit(ORDER_PAGE_SIZE),
  lastRunID: Type.Optional(WholeNumber('Go on with the runs before the one with this number.')),
});
export type RunPaging = Static<typeof RunPaging>;

export const RunPage = Type.Object({
  runs: Type.Array(StandingOrderRun),
  pagination: Type.Object({ lastRunID: IntegerOrNull('`null` on an empty page.') }),
});
export type RunPage = Static<typeof RunPage>;
