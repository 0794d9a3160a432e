import Type, { type Static } from 'typebox';
import { Amount, Note, PAYING_FIELDS, Paging } from '../schemas.ts';

export const NewRefund = Type.Object(
  {
    amount: Type.Optional(Amount),
    note: Type.Optional(Note),
    ...PAYING_FIELDS,
  },
  {
    description:
      'By default all that is left, with the note "Refund". Sign it as a private payment to the payer.',
  },
);
export type NewRefund = Static<typeof NewRefund>;

export const RefundPaging = Type.Object({
  limit: Paging.properties.limit,
  lastTransactionID: Paging.properties.lastTransactionID,
});
export type RefundPaging = Static<typeof RefundPaging>;
