import Type, { type Static } from 'typebox';
import { Choice, Named, WholeNumber } from '../../api/schemas.ts';
import { Amount, Note } from '../../payments/schemas.ts';
import { Person } from '../../people/schemas.ts';
import {
  NewSchedule,
  ORDER_FIELDS,
  OrderAction,
  OrderPagination,
  OUTCOME_DESCRIPTION,
} from '../../schedules/schemas.ts';
import { NewGrantOrCharge, PEOPLE_NAMED } from '../money/schemas.ts';

/** Their ids are stored in the order's row. A group can be larger. */
export const MAX_NAMED_RECIPIENTS = 1000;

const action = Choice(['grant', 'charge']);
const { group, all } = NewGrantOrCharge.properties;

export const NewMintStandingOrder = Type.Object(
  {
    action,
    amount: Amount,
    note: Note,
    userIDs: Type.Optional(Type.Array(WholeNumber("A person's id."), { description: 'Up to 1,000.' })),
    group,
    all,
    schedule: NewSchedule,
  },
  {
    description:
      'The amount is for each person. Give one of `userIDs`, `group` and `all`. The last two are read anew at each run.',
  },
);
export type NewMintStandingOrder = Static<typeof NewMintStandingOrder>;

const MintStandingOrder = Type.Object(
  {
    ...ORDER_FIELDS,
    action,
    group: Type.Optional(Type.String()),
    all: Type.Optional(Type.Boolean()),
    people: Type.Optional(
      Type.Array(Named(Person), { description: `Up to ${PEOPLE_NAMED} of those named.` }),
    ),
    peopleCount: Type.Optional(Type.Integer({ description: 'How many were named.' })),
  },
  { description: '`actor` is the organiser who made it, and in whose name it runs.' },
);
export type MintStandingOrder = Static<typeof MintStandingOrder>;

export const MintStandingOrderAnswer = Type.Object({ standingOrder: MintStandingOrder });
export const MintStandingOrderOutcome = Type.Partial(MintStandingOrderAnswer, OUTCOME_DESCRIPTION);
export const MintStandingOrderChange = Type.Object({ action: OrderAction });

export const MintStandingOrderPage = Type.Object({
  standingOrders: Type.Array(MintStandingOrder),
  pagination: OrderPagination,
});
export type MintStandingOrderPage = Static<typeof MintStandingOrderPage>;
