import Type, { type Static } from 'typebox';
import { WholeNumber } from '../../api/schemas.ts';
import { Paging } from '../../payments/schemas.ts';

export const DisclosedQuery = Type.Object({
  partyID: Type.Optional(WholeNumber('Only those of this person.')),
  limit: Paging.properties.limit,
  lastTransactionID: Paging.properties.lastTransactionID,
});
export type DisclosedQuery = Static<typeof DisclosedQuery>;
