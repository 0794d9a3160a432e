import Type, { type Static } from 'typebox';
import { AppAttestAssertion } from '../../accounts/schemas/app-attest.ts';
import { Amount, Assertion, Note, Paging, ToldOfOversight } from '../schemas.ts';

export const NewRefund = Type.Object(
  {
    amount: Type.Optional(Amount),
    note: Type.Optional(Note),
    oversight: ToldOfOversight,
    assertion: Assertion,
    appAttestAssertion: Type.Optional(AppAttestAssertion),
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
