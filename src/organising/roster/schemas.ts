import Type, { type Static } from 'typebox';
import { Choice, Params, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';
import { Days, InviteLink } from '../invites/schemas.ts';
import { COLUMN_USES } from './columns.ts';
import { MAX_COLUMNS } from './limits.ts';

export const DEFAULT_CARD_DAYS = 60;

export const RosterInput = Type.Object({
  file: Type.Optional(Type.String({ description: 'An .xlsx, CSV or text file of up to 8 MB, in base64.' })),
  text: Type.Optional(Type.String({ description: 'In place of `file`.' })),
  dryRun: Type.Optional(Type.Boolean({ description: 'Changes nothing, and gives no codes.' })),
  columns: Type.Optional(
    Type.Array(Choice(COLUMN_USES), {
      maxItems: MAX_COLUMNS,
      description: 'Corrects the guess: a use for each column of the answer.',
    }),
  ),
  headingLine: Type.Optional(WholeNumber('Corrects the guess. 0 means that there are no headings.')),
  group: Type.Optional(Type.String({ description: 'For those to whom the list gives none.' })),
  days: Days(DEFAULT_CARD_DAYS),
});
export type RosterInput = Static<typeof RosterInput>;

const RosterEntry = Type.Object({
  line: Type.Integer(),
  firstName: Type.String(),
  lastName: TextOrNull(),
  username: Type.String({ description: "A free one. Of someone who has joined, their account's." }),
  group: TextOrNull(),
  status: Choice(
    ['new', 'renewed', 'invited', 'joined'],
    '`invited` keep their card. `renewed` get another, since theirs has expired, was revoked or cannot be shown again.',
  ),
  hasNamesake: Type.Optional(
    Type.Boolean({ description: 'They are new, although an earlier card has their name.' }),
  ),
  userID: Type.Optional(Type.Integer({ description: 'Of someone who has joined.' })),
  invite: Type.Optional(Type.String({ description: 'The code for signing up.' })),
  inviteID: Type.Optional(Type.Integer()),
  link: Type.Optional(InviteLink),
  dateExpires: Type.Optional(Time),
});
export type RosterEntry = Static<typeof RosterEntry>;

export const RosterAnswer = Type.Object({
  people: Type.Array(RosterEntry),
  skipped: Type.Array(
    Type.Object({
      line: Type.Integer({ description: 'From 1. 0 stands for another sheet.' }),
      error: Type.String(),
      params: Params('The `reason` and its facts, and the `field` whose rule is broken, as in an error.'),
    }),
    { description: 'At most 500. If there are more, the last stands for all the rest, and has no `params`.' },
  ),
  skippedCount: Type.Integer(),
  columns: Type.Array(
    Type.Object({ heading: TextOrNull(), use: Choice(COLUMN_USES), samples: Type.Array(Type.String()) }),
    {
      description: 'Without those that are empty throughout.',
    },
  ),
  headingLine: Type.Integer({ description: '0 if the list has no headings.' }),
});
export type RosterAnswer = Static<typeof RosterAnswer>;
