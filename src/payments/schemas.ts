import Type, { type Static } from 'typebox';
import { AppAttestAssertion } from '../accounts/schemas/app-attest.ts';
import { Base64Url, RequestOptions } from '../accounts/schemas/ceremonies.ts';
import { Limit } from '../api/paging.ts';
import { Choice, IntegerOrNull, Named, WholeNumber } from '../api/schemas.ts';
import { AUDIENCES, Person } from '../people/schemas.ts';

export const PAGE_SIZE = { usual: 25, most: 100 };

export const ACTIONS = ['pay', 'request'] as const;
export const STATUSES = ['pending', 'settled', 'denied', 'cancelled'] as const;
export const ENDED_STATUSES = ['denied', 'cancelled'] as const;

const Flag = (description: string) => Type.Optional(Type.Boolean({ description }));

const IdForParties = (of: string) =>
  Type.Optional(Type.Integer({ description: `Only for the two parties: ${of}.` }));

export const Transaction = Type.Object(
  {
    id: Type.Integer(),
    action: Choice(ACTIONS),
    status: Choice(STATUSES),
    note: Type.String(),
    audience: Choice(AUDIENCES),
    dateCreated: Type.Integer({ description: 'Unix seconds.' }),
    dateCompleted: IntegerOrNull('Unix seconds. `null` while pending.'),
    actor: Named(Person),
    target: Named(Person),
    amount: Type.Optional(Type.Number({ description: 'Only for the two parties, and in the console.' })),
    balance: Type.Optional(
      Type.Number({
        description:
          "Only for the two parties: the viewer's own right after it settled, else their current one.",
      }),
    ),
    keyFingerprint: Type.Optional(
      Type.String({
        description: 'Only for the two parties, and only if a passkey signed it: names that key.',
      }),
    ),
    dateReminded: Type.Optional(
      Type.Integer({ description: 'Only for the two parties, while it is pending: the last reminder.' }),
    ),
    cancelReason: Type.Optional(
      Type.Unsafe<'block' | 'deletion' | 'reset' | (string & {})>({
        type: 'string',
        description:
          "Only if cancelled: `deletion` of the other party's account, a `reset`, or the viewer's own `block`. More may follow.",
      }),
    ),
    otherBlocked: Type.Optional(
      Type.Boolean({ description: 'Only for a party who has blocked the other, and then `true`.' }),
    ),
    reactionsClosed: Type.Optional(
      Type.Boolean({ description: 'Only if the viewer can add no like or comment, and then `true`.' }),
    ),
    oversight: Flag('Only if it was made under oversight, so that organisers see it with its amount.'),
    reported: Flag('Only for the two parties, once it has been reported. Staff then see it.'),
    hidden: Flag('Only if staff have hidden its note, which is then empty.'),
    refunded: Flag('Only for the two parties and in the console, once all of it has been paid back.'),
    refundedAmount: Type.Optional(
      Type.Number({ description: 'Only for the two parties, once some of it has been paid back.' }),
    ),
    refundOf: Type.Optional(Type.Integer({ description: 'The transaction that this one pays back.' })),
    standingOrderID: IdForParties('the standing order that made it'),
    orderID: IdForParties('the order that it paid for in the shop'),
    splitID: Type.Optional(
      Type.Integer({ description: 'Only for whoever split a bill: the split of which it is a share.' }),
    ),
    by: Type.Optional(Named(Person)),
    byMember: Flag("Only if `by` is a member who acted for the viewer's shared account."),
    likesCount: Type.Integer(),
    liked: Type.Boolean({ description: 'By the viewer.' }),
    commentsCount: Type.Integer(),
  },
  {
    $id: 'Transaction',
    description: '`by` is the organiser who made a reversal, unless `byMember` is set.',
  },
);
export type Transaction = Static<typeof Transaction>;

export const TransactionAnswer = Type.Object({ transaction: Named(Transaction) });

export const TransactionParams = Type.Object({ id: WholeNumber("The transaction's id.") });

export const AmountFromZero = Type.Unsafe<number | string>({
  type: ['number', 'string'],
  description: 'From 0 to 1,000,000,000, with at most two decimals.',
});
export const Amount = Type.Unsafe<number | string>({
  type: ['number', 'string'],
  description: 'Above 0, at most 1,000,000,000, with at most two decimals.',
});
export const Note = Type.String({ description: '1 to 280 characters, as a person counts them.' });
const Assertion = Type.Optional(
  Type.Unknown({
    description:
      "A passkey's answer to `POST /transactions/challenge`: AuthenticationResponseJSON, whole or slim.",
  }),
);

const ToldOfOversight = Type.Optional(
  Type.Boolean({
    description:
      'What you told the person, from `GET /site`. If it is `false` and oversight is now on, the answer is 409 `oversight_changed`.',
  }),
);

export const NewTransaction = Type.Object({
  targetID: WholeNumber('Whom to pay or ask.'),
  amount: Amount,
  note: Note,
  action: Type.Optional(Choice(ACTIONS, 'Default `pay`.')),
  audience: Type.Optional(Choice(AUDIENCES, 'Default `private`.')),
  oversight: ToldOfOversight,
  assertion: Assertion,
  appAttestAssertion: Type.Optional(AppAttestAssertion),
});
export type NewTransaction = Static<typeof NewTransaction>;

/** What a call that pays by another route, such as a refund or a purchase, takes as any payment does. */
export const PAYING_FIELDS = {
  oversight: ToldOfOversight,
  assertion: Assertion,
  appAttestAssertion: Type.Optional(AppAttestAssertion),
};

export const IdempotencyHeader = Type.Object({
  'idempotency-key': Type.Optional(
    Type.String({
      description: 'Makes a retry safe. 1 to 255 printable ASCII characters, unique within the account.',
    }),
  ),
});

export const OutcomeHeader = Type.Object({
  'idempotency-key': Type.String({ description: 'That of a payment, request, refund or split.' }),
});

export const Outcome = Type.Object(
  { transaction: Type.Optional(Named(Transaction)) },
  { description: 'Empty if the key has made nothing so far. A call that is still under way may yet do so.' },
);

export const RequestAnswer = Type.Object({
  action: Choice(['approve', 'deny', 'cancel'], 'The target approves or denies. The actor cancels.'),
  audience: Type.Optional(
    Choice(AUDIENCES, "With `approve`: the narrower of this and the request's own applies."),
  ),
  amount: Type.Optional(
    Type.Unknown({ description: 'With `approve`: an amount below the one asked for is refused.' }),
  ),
  assertion: Assertion,
  appAttestAssertion: Type.Optional(AppAttestAssertion),
});
export type RequestAnswer = Static<typeof RequestAnswer>;

export const SigningInput = Type.Object(
  {
    targetID: Type.Optional(WholeNumber('Whom to pay.')),
    amount: Type.Optional(Amount),
    note: Type.Optional(Note),
    action: Type.Optional(Choice([...ACTIONS, 'approve'], 'Only paying and approving can be signed.')),
    audience: Type.Optional(Choice(AUDIENCES, "Default `private`, or a request's own.")),
    transactionID: Type.Optional(WholeNumber('The request to approve.')),
  },
  { description: 'The body of a payment, or the `transactionID` of a request to approve.' },
);
export type SigningInput = Static<typeof SigningInput>;

export const SigningOptions = Type.Object({
  ...RequestOptions.properties,
  statement: Type.String({ description: 'The JSON text whose SHA-256 is the challenge.' }),
});

export const Receipt = Type.Object({
  statement: Type.String({ description: 'The exact text that was hashed.' }),
  assertion: Type.Object({
    id: Base64Url,
    rawId: Base64Url,
    type: Type.Literal('public-key'),
    response: Type.Object({ clientDataJSON: Base64Url, authenticatorData: Base64Url, signature: Base64Url }),
    clientExtensionResults: Type.Object({}),
  }),
  publicKey: Type.String({ description: 'COSE, in base64url.' }),
  algorithm: Type.Integer({ description: 'As COSE numbers it.' }),
  run: Type.Optional(
    Type.Object(
      {
        number: Type.Integer({ description: 'The first is 1.' }),
        due: Type.String({ description: "Local time, in the schedule's time zone." }),
        amount: Type.Number(),
      },
      { description: 'Only if the statement is that of a standing order: which of its payments this is.' },
    ),
  ),
});

export const NewSplit = Type.Object({
  amount: Amount,
  note: Note,
  audience: Type.Optional(Choice(AUDIENCES, 'Default `private`.')),
  oversight: ToldOfOversight,
  shares: Type.Array(
    Type.Object({ targetID: WholeNumber('Whose share it is.'), amount: Type.Optional(Amount) }),
    {
      description:
        'Up to 50 people to ask, and yourself if you bear a share. Give every share an amount, or none for equal ones.',
    },
  ),
});
export type NewSplit = Static<typeof NewSplit>;

export const Split = Type.Object({
  id: Type.Integer({ description: 'For `GET /splits/{id}`.' }),
  transactions: Type.Array(Named(Transaction), { description: 'The requests, in the order of the shares.' }),
  ownShare: Type.Number({ description: 'What you asked nobody for.' }),
});
export type Split = Static<typeof Split>;

export const Narrowing = Type.Object({ audience: Choice(AUDIENCES) });

export const Narrowed = Type.Object({
  narrowed: Type.Integer({ description: 'How many transactions were.' }),
});

export const Paging = Type.Object({
  limit: Limit(PAGE_SIZE),
  before: Type.Optional(WholeNumber('Unix seconds, exclusive.')),
  after: Type.Optional(WholeNumber('Unix seconds, exclusive.')),
  lastTransactionID: Type.Optional(WholeNumber('Go on after this transaction.')),
});
export type Paging = Static<typeof Paging>;

export const OutstandingQuery = Type.Object({
  direction: Type.Optional(Choice(['incoming', 'outgoing'], 'Those to you, or from you. Default: both.')),
  ...Paging.properties,
});
export type OutstandingQuery = Static<typeof OutstandingQuery>;

export const EndedQuery = Type.Object({
  status: Type.Optional(Choice(ENDED_STATUSES, 'Default: both.')),
  ...OutstandingQuery.properties,
});
export type EndedQuery = Static<typeof EndedQuery>;

export const FeedQuery = Type.Object({
  feed: Type.Optional(Choice(['friends', 'user', 'betweenUs'], 'Default `friends`.')),
  partyID: Type.Optional(WholeNumber('Required for `betweenUs`. For `user`, the default is the viewer.')),
  ...Paging.properties,
});
export type FeedQuery = Static<typeof FeedQuery>;

export const TransactionPage = Type.Object({
  pagination: Type.Object({
    lastTransactionID: IntegerOrNull(
      '`null` at the end. An empty page that has one stopped amid very many hidden transactions.',
    ),
  }),
  data: Type.Array(Named(Transaction)),
});
export type TransactionPage = Static<typeof TransactionPage>;
