import Type, { type Static } from 'typebox';
import { AppAttestAssertion } from '../accounts/schemas/app-attest.ts';
import { Limit } from '../api/paging.ts';
import { Choice, IntegerOrNull, Named, WholeNumber } from '../api/schemas.ts';
import { AUDIENCES, Person } from '../people/schemas.ts';

export const PAGE_SIZE = { usual: 25, most: 100 };

const ACTIONS = ['pay', 'request'] as const;

export const Transaction = Type.Object(
  {
    id: Type.Integer(),
    action: Choice(ACTIONS),
    status: Choice(['pending', 'settled', 'denied', 'cancelled']),
    note: Type.String(),
    audience: Choice(AUDIENCES),
    dateCreated: Type.Integer({ description: 'Unix seconds.' }),
    dateCompleted: IntegerOrNull('Unix seconds. `null` while pending.'),
    actor: Named(Person),
    target: Named(Person),
    amount: Type.Optional(Type.Number({ description: 'Only for the two parties.' })),
    balance: Type.Optional(
      Type.Number({
        description:
          "Only for the two parties: the viewer's own right after it settled, else their current one.",
      }),
    ),
  },
  { $id: 'Transaction' },
);
export type Transaction = Static<typeof Transaction>;

export const TransactionAnswer = Type.Object({ transaction: Named(Transaction) });

export const TransactionParams = Type.Object({ id: WholeNumber("The transaction's id.") });

export const NewTransaction = Type.Object({
  targetID: WholeNumber('Whom to pay or ask.'),
  amount: Type.Unsafe<number | string>({
    type: ['number', 'string'],
    description: 'Above 0, at most 1,000,000,000, with at most two decimals.',
  }),
  note: Type.String({ description: '1 to 280 characters, as a person counts them.' }),
  action: Type.Optional(Choice(ACTIONS, 'Default `pay`.')),
  audience: Type.Optional(Choice(AUDIENCES, 'Default `private`.')),
  appAttestAssertion: Type.Optional(AppAttestAssertion),
});
export type NewTransaction = Static<typeof NewTransaction>;

export const IdempotencyHeader = Type.Object({
  'idempotency-key': Type.Optional(
    Type.String({
      description: 'Makes a retry safe. 1 to 255 printable ASCII characters, unique within the account.',
    }),
  ),
});

export const RequestAnswer = Type.Object({
  action: Choice(['approve', 'deny', 'cancel'], 'The target approves or denies. The actor cancels.'),
  audience: Type.Optional(
    Choice(AUDIENCES, "With `approve`: the narrower of this and the request's own applies."),
  ),
  appAttestAssertion: Type.Optional(AppAttestAssertion),
});
export type RequestAnswer = Static<typeof RequestAnswer>;

export const Paging = Type.Object({
  limit: Limit(PAGE_SIZE),
  before: Type.Optional(WholeNumber('Unix seconds, exclusive.')),
  after: Type.Optional(WholeNumber('Unix seconds, exclusive.')),
  lastTransactionID: Type.Optional(WholeNumber('Go on after this transaction.')),
});
export type Paging = Static<typeof Paging>;

export const FeedQuery = Type.Object({
  feed: Type.Optional(Choice(['friends', 'user', 'betweenUs'], 'Default `friends`.')),
  partyID: Type.Optional(WholeNumber('Required for `betweenUs`. For `user`, the default is the viewer.')),
  ...Paging.properties,
});
export type FeedQuery = Static<typeof FeedQuery>;

export const TransactionPage = Type.Object({
  pagination: Type.Object({ lastTransactionID: IntegerOrNull('`null` on an empty page.') }),
  data: Type.Array(Named(Transaction)),
});
export type TransactionPage = Static<typeof TransactionPage>;
