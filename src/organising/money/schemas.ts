import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { Choice, IntegerOrNull, Named, Time, WholeNumber } from '../../api/schemas.ts';
import { Amount, AmountFromZero, Note } from '../../payments/schemas.ts';
import { Person } from '../../people/schemas.ts';

/** Their accounts are locked together, and their payments wait meanwhile. */
export const MAX_RECIPIENTS = 20_000;
export const OPERATION_PAGE_SIZE = { usual: 25, most: 100 };
export const PEOPLE_NAMED = 10;

const Recipients = Type.Object({
  userIDs: Type.Optional(Type.Array(WholeNumber("A person's id."), { description: 'Up to 20,000.' })),
  group: Type.Optional(Type.String({ description: 'Its members, without the suspended.' })),
  all: Type.Optional(Type.Boolean({ description: 'Every member, without staff and the suspended.' })),
});
export type Recipients = Static<typeof Recipients>;

const expectedCount = Type.Optional(
  WholeNumber(
    'The count that a review showed. If it is now another, the answer is 409 `recipients_changed`.',
  ),
);

export const NewGrantOrCharge = Type.Object(
  { amount: Amount, note: Note, ...Recipients.properties, expectedCount },
  { description: 'The amount is for each person. Give one of `userIDs`, `group` and `all`.' },
);
export type NewGrantOrCharge = Static<typeof NewGrantOrCharge>;

export const NewReset = Type.Object({
  balance: AmountFromZero,
  note: Note,
  group: Type.Optional(Type.String({ description: 'Default: every member, without staff.' })),
  expectedCount,
});
export type NewReset = Static<typeof NewReset>;

export const OperationDone = Type.Object({
  id: Type.Integer(),
  count: Type.Integer({ description: 'Of people.' }),
});
export type OperationDone = Static<typeof OperationDone>;

export const OperationOutcome = Type.Object(
  { operation: Type.Optional(OperationDone) },
  { description: 'It is empty if no call with this key has gone through so far.' },
);

const Total = Type.Number({ description: 'What members gain in all. It is negative if they lose.' });
const SomePeople = Type.Array(Named(Person), { description: `Up to ${PEOPLE_NAMED} of them.` });

export const ReviewInput = Type.Object(
  {
    kind: Choice(['grant', 'charge', 'reset']),
    amount: AmountFromZero,
    ...Recipients.properties,
  },
  { description: "A reset's amount is the new balance." },
);
export type ReviewInput = Static<typeof ReviewInput>;

export const Review = Type.Object({
  count: Type.Integer({ description: 'Of people.' }),
  total: Total,
  overdrawnCount: Type.Integer({
    description: 'How many it would leave with a debt beyond their credit limit.',
  }),
  people: SomePeople,
});
export type Review = Static<typeof Review>;

const Operation = Type.Object({
  id: Type.Integer(),
  kind: Choice(['grant', 'charge', 'reset', 'undo']),
  date: Time,
  by: Type.Optional(Named(Person)),
  amount: Type.Number({ description: 'For each person. Of a reset, the new balance.' }),
  note: Type.String(),
  group: Type.Optional(Type.String()),
  all: Type.Optional(Type.Boolean()),
  people: Type.Optional(SomePeople),
  count: Type.Integer({ description: 'Of people.' }),
  total: Total,
  undoOf: Type.Optional(Type.Integer()),
  undone: Type.Boolean(),
});
export type Operation = Static<typeof Operation>;

export const OperationParams = Type.Object({ id: WholeNumber("The grant's or charge's id.") });

export const OperationPaging = Type.Object({
  limit: Limit(OPERATION_PAGE_SIZE),
  lastOperationID: Type.Optional(WholeNumber('Go on with those older than this one.')),
});
export type OperationPaging = Static<typeof OperationPaging>;

export const OperationPage = Type.Object({
  operations: Type.Array(Operation),
  pagination: Type.Object({ lastOperationID: IntegerOrNull('`null` on an empty page.') }),
});
export type OperationPage = Static<typeof OperationPage>;

export const NewReversal = Type.Object({ note: Note });
