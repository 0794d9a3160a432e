import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { Choice, IntegerOrNull, Named, Time, WholeNumber } from '../../api/schemas.ts';
import { Person } from '../../people/schemas.ts';
import { PAGE_SIZE, Transaction } from '../schemas.ts';

const MOVEMENT_TYPES = [
  'opening',
  'payment',
  'request',
  'grant',
  'charge',
  'undo',
  'reset',
  'adjustment',
  'closing',
] as const;

export const Movement = Type.Object(
  {
    id: Type.Integer(),
    type: Type.Unsafe<(typeof MOVEMENT_TYPES)[number] | (string & {})>({
      type: 'string',
      description: `As in the statement: one of ${MOVEMENT_TYPES.join(', ')}. More may follow.`,
    }),
    amount: Type.Number({ description: 'Negative for money that left.' }),
    balance: Type.Number({ description: 'Right after it.' }),
    note: Type.String({ description: 'Empty if it has none.' }),
    date: Time,
    other: Type.Optional(Named(Person)),
    by: Type.Optional(Named(Person)),
    transactionID: Type.Optional(
      Type.Integer({ description: 'Like `other`, only for a payment or a request.' }),
    ),
    transaction: Type.Optional(Named(Transaction)),
  },
  {
    $id: 'Movement',
    description:
      '`by` is the organiser who ordered it, or the member who acted for your shared account. The command line leaves none.',
  },
);
export type Movement = Static<typeof Movement>;

const Day = (description: string) => Type.Optional(Type.String({ description }));

const Days = Type.Object({
  from: Day('The first day, like `2026-09-01`. Default: since the account was opened.'),
  to: Day('The last day. Default: until now.'),
  timeZone: Type.Optional(
    Type.String({ description: 'Such as `Europe/Berlin`. Default `UTC`, also for `Etc/Unknown`.' }),
  ),
});
export type Days = Static<typeof Days>;

export const MovementPaging = Type.Object({
  limit: Limit(PAGE_SIZE),
  lastMovementID: Type.Optional(WholeNumber('Go on with those older than this one.')),
  query: Type.Optional(
    Type.String({
      maxLength: 500,
      description: "Words of the note or of the other person's name or username, or the amount.",
    }),
  ),
  ...Days.properties,
  include: Type.Optional(
    Choice(
      ['transaction'],
      'Gives each payment or request its `transaction`, with its likes and comments counted.',
    ),
  ),
});
export type MovementPaging = Static<typeof MovementPaging>;

export const MovementPage = Type.Object({
  movements: Type.Array(Named(Movement)),
  pagination: Type.Object({
    lastMovementID: IntegerOrNull('`null` at the end. A filtered page can be short or empty before that.'),
  }),
});
export type MovementPage = Static<typeof MovementPage>;

export const StatementQuery = Type.Object({
  ...Days.properties,
  separator: Type.Optional(
    Choice(['comma', 'semicolon'], 'Default `comma`. With `semicolon`, amounts have a decimal comma.'),
  ),
});
export type StatementQuery = Static<typeof StatementQuery>;

export const BalanceHistoryQuery = Type.Object({
  after: Type.Optional(WholeNumber('Unix seconds, exclusive. Default: since the account was opened.')),
  ...Days.properties,
});
export type BalanceHistoryQuery = Static<typeof BalanceHistoryQuery>;

export const BalanceHistory = Type.Object({
  points: Type.Array(Type.Object({ date: Time, balance: Type.Number() }), {
    description:
      'The opening balance, then the highest, lowest and last in each of up to 200 equal parts of the period, then the closing balance.',
  }),
  received: Type.Number({
    description: "All that came in during the period, but for the account's opening.",
  }),
  paid: Type.Number(),
  latestMovementID: Type.Optional(
    Type.Integer({ description: "The account's newest when this was read, of any date." }),
  ),
});
export type BalanceHistory = Static<typeof BalanceHistory>;
