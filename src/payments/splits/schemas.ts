import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { IntegerOrNull, Named, Time, WholeNumber } from '../../api/schemas.ts';
import { Split } from '../schemas.ts';

/** Small, since each split comes with up to 50 requests. */
export const SPLIT_PAGE_SIZE = { usual: 10, most: 20 };

export const KeptSplit = Type.Object(
  {
    id: Type.Integer(),
    amount: Type.Number({ description: 'The whole bill.' }),
    note: Type.String(),
    hidden: Type.Optional(
      Type.Boolean({ description: 'Only if staff have hidden its note, which is then empty.' }),
    ),
    dateCreated: Time,
    ownShare: Split.properties.ownShare,
    transactions: Split.properties.transactions,
  },
  { $id: 'KeptSplit', description: 'A bill that you have split, with its requests as they are now.' },
);
export type KeptSplit = Static<typeof KeptSplit>;

export const SplitParams = Type.Object({ id: WholeNumber("The split's id.") });

export const SplitAnswer = Type.Object({ split: Named(KeptSplit) });

export const SplitReminder = Type.Object({
  split: Named(KeptSplit),
  reminded: Type.Integer({ description: 'How many people were.' }),
});
export type SplitReminder = Static<typeof SplitReminder>;

export const SplitPaging = Type.Object({
  limit: Limit(SPLIT_PAGE_SIZE),
  lastSplitID: Type.Optional(WholeNumber('Go on after this split.')),
});
export type SplitPaging = Static<typeof SplitPaging>;

export const SplitPage = Type.Object({
  splits: Type.Array(Named(KeptSplit)),
  pagination: Type.Object({ lastSplitID: IntegerOrNull('`null` at the end.') }),
});
export type SplitPage = Static<typeof SplitPage>;
