import Type, { type Static } from 'typebox';
import { Limit } from '../api/paging.ts';
import { Choice, IntegerOrNull, Named, TextOrNull, Time, WholeNumber } from '../api/schemas.ts';
import { Amount, Note, PAYING_FIELDS, Transaction } from '../payments/schemas.ts';
import { AUDIENCES, Person } from '../people/schemas.ts';
import { SHOP_LIMITS } from './terms.ts';

export const SHOP_PAGE_SIZE = { usual: 25, most: 100 };
export const ORDER_STATUSES = ['open', 'fulfilled', 'cancelled'] as const;

export const Item = Type.Object({
  id: Type.Integer(),
  name: Type.String(),
  description: TextOrNull(),
  price: Type.Number(),
  stock: IntegerOrNull('How many are left. `null` if they are not counted.'),
  seller: Named(Person),
  dateCreated: Time,
});
export type Item = Static<typeof Item>;

/** For an export and for staff, who also see the items that are no longer listed. */
export const ItemWithStatus = Type.Object({
  ...Item.properties,
  status: Choice(
    ['listed', 'removed', 'hidden'],
    'Its text is empty if it is hidden, or its seller has left.',
  ),
});
export type ItemWithStatus = Static<typeof ItemWithStatus>;

export const ItemAnswer = Type.Object({ item: Item });
export const ItemParams = Type.Object({ id: WholeNumber("The item's id.") });

export const NewItem = Type.Object({
  name: Type.String({ description: `One line of 1 to ${SHOP_LIMITS.nameCharacters} characters.` }),
  price: Amount,
  description: Type.Optional(TextOrNull(`Up to ${SHOP_LIMITS.descriptionCharacters} characters.`)),
  stock: Type.Optional(
    Type.Unsafe<number | null>({
      type: ['integer', 'null'],
      minimum: 0,
      maximum: SHOP_LIMITS.stock,
      description: 'How many are left to sell. With `null` they are not counted.',
    }),
  ),
});
export type NewItem = Static<typeof NewItem>;

export const ItemChanges = Type.Partial(NewItem, { description: 'An absent field is kept.' });
export type ItemChanges = Static<typeof ItemChanges>;

export const ItemQuery = Type.Object({
  sellerID: Type.Optional(WholeNumber('Only what this account sells.')),
  query: Type.Optional(
    Type.String({
      maxLength: 100,
      description: 'Each of its words must be in the name or the description, whatever its case and accents.',
    }),
  ),
  limit: Limit(SHOP_PAGE_SIZE),
  lastItemID: Type.Optional(WholeNumber('Go on with those older than this one.')),
});
export type ItemQuery = Static<typeof ItemQuery>;

export const ItemPage = Type.Object({
  items: Type.Array(Item),
  pagination: Type.Object({
    lastItemID: IntegerOrNull(
      '`null` at the end. An empty page that has one is a search that stopped amid very many items.',
    ),
  }),
});
export type ItemPage = Static<typeof ItemPage>;

export const Order = Type.Object({
  id: Type.Integer({ description: 'Also that of its payment.' }),
  itemID: Type.Integer(),
  name: Type.String({ description: "The item's, when it was bought." }),
  hidden: Type.Optional(
    Type.Boolean({ description: 'Only if staff have hidden its name, which is then empty.' }),
  ),
  price: Type.Number({ description: 'For one.' }),
  quantity: Type.Integer(),
  amount: Type.Number({ description: 'What was paid.' }),
  refundedAmount: Type.Optional(Type.Number({ description: 'Only once some of it has been paid back.' })),
  status: Choice(ORDER_STATUSES),
  buyer: Named(Person),
  seller: Named(Person),
  dateCreated: Time,
  dateClosed: IntegerOrNull('Unix seconds. `null` while it is open.'),
});
export type Order = Static<typeof Order>;

export const OrderAnswer = Type.Object({ order: Order });
export const OrderParams = Type.Object({ id: WholeNumber("The order's id.") });

export const NewPurchase = Type.Object(
  {
    price: Amount,
    quantity: Type.Optional(
      Type.Integer({ minimum: 1, maximum: SHOP_LIMITS.quantity, description: 'Default 1.' }),
    ),
    note: Type.Optional(Note),
    audience: Type.Optional(Choice(AUDIENCES, 'Default `private`.')),
    ...PAYING_FIELDS,
  },
  {
    description:
      '`price` is for one, as the buyer was shown it. The note is by default like "2 × Tea". Sign it as a payment of the total to the seller.',
  },
);
export type NewPurchase = Static<typeof NewPurchase>;

export const Purchase = Type.Object(
  { ...Transaction.properties, order: Order },
  { description: 'The payment, as a `Transaction`, with its order.' },
);
export type Purchase = Static<typeof Purchase>;

export const OrderChange = Type.Object(
  {
    action: Choice(
      ['fulfil', 'cancel'],
      '`cancel` pays back what is left, and puts the items back in stock.',
    ),
    note: Type.Optional(Note),
    ...PAYING_FIELDS,
  },
  {
    description:
      'The other fields are for the refund that `cancel` makes, as in `POST /transactions/{id}/refund`.',
  },
);
export type OrderChange = Static<typeof OrderChange>;

export const OrderQuery = Type.Object({
  direction: Type.Optional(Choice(['incoming', 'outgoing'], 'What you have sold, or bought. Default: both.')),
  status: Type.Optional(Choice([...ORDER_STATUSES, 'closed'], '`closed` is any but `open`. Default: all.')),
  limit: Limit(SHOP_PAGE_SIZE),
  lastOrderID: Type.Optional(WholeNumber('Go on with those older than this one.')),
});
export type OrderQuery = Static<typeof OrderQuery>;

export const OrderPage = Type.Object({
  orders: Type.Array(Order),
  pagination: Type.Object({ lastOrderID: IntegerOrNull('`null` on an empty page.') }),
});
export type OrderPage = Static<typeof OrderPage>;
