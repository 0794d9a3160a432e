import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { Choice, IntegerOrNull, Named, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';
import { Comment } from '../../payments/reactions/schemas.ts';
import { Transaction } from '../../payments/schemas.ts';
import { Person } from '../../people/schemas.ts';
import { ItemWithStatus } from '../../shop/schemas.ts';

export const REPORT_PAGE_SIZE = { usual: 25, most: 100 };

const Status = Choice(['open', 'hidden', 'dismissed']);

export const NewReport = Type.Object(
  {
    transactionID: Type.Optional(
      WholeNumber('Staff will see it for good, with its amount if you are a party.'),
    ),
    commentID: Type.Optional(WholeNumber('Staff will see the comment, and not its transaction.')),
    userID: Type.Optional(WholeNumber('For the name on a profile.')),
    itemID: Type.Optional(WholeNumber('For the name and description of an item in the shop.')),
    reason: Type.Optional(Type.String({ description: 'Up to 500 characters.' })),
  },
  { description: 'Give one of `transactionID`, `commentID`, `userID` and `itemID`.' },
);
export type NewReport = Static<typeof NewReport>;

const Report = Type.Object(
  {
    id: Type.Integer(),
    kind: Choice(['transaction', 'comment', 'profile', 'item']),
    status: Status,
    reason: TextOrNull(),
    dateCreated: Time,
    reporter: Named(Person),
    author: Named(Person),
    transaction: Type.Optional(Named(Transaction)),
    comment: Type.Optional(Named(Comment)),
    item: Type.Optional(ItemWithStatus),
    handledBy: Type.Optional(Named(Person)),
    dateHandled: Type.Optional(Time),
  },
  { description: 'The author wrote the text, or owns the profile. A comment that is gone is absent.' },
);
export type Report = Static<typeof Report>;

export const ReportAnswer = Type.Object({ report: Report });
export const ReportParams = Type.Object({ id: WholeNumber("The report's id.") });

export const ReportVerdict = Type.Object({
  action: Choice(
    ['hide', 'dismiss'],
    '`hide` erases the text for good. Either settles all open reports of that text.',
  ),
});
export type ReportVerdict = Static<typeof ReportVerdict>;

export const ReportQuery = Type.Object({
  status: Type.Optional(Choice(['open', 'handled'], 'Default `open`.')),
  limit: Limit(REPORT_PAGE_SIZE),
  lastReportID: Type.Optional(WholeNumber('Go on with those older than this one.')),
});
export type ReportQuery = Static<typeof ReportQuery>;

export const ReportPage = Type.Object({
  reports: Type.Array(Report),
  pagination: Type.Object({ lastReportID: IntegerOrNull('`null` on an empty page.') }),
});
export type ReportPage = Static<typeof ReportPage>;
