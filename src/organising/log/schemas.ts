import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { IntegerOrNull, Named, Time, WholeNumber } from '../../api/schemas.ts';
import { Person } from '../../people/schemas.ts';

export const LOG_PAGE_SIZE = { usual: 50, most: 100 };

const LOG_ACTIONS = [
  'role_changed',
  'member_renamed',
  'groups_changed',
  'credit_limit_changed',
  'member_suspended',
  'member_restored',
  'member_deleted',
  'debt_written_off',
  'recovery_issued',
  'invites_created',
  'invite_revoked',
  'roster_imported',
  'grant',
  'charge',
  'grant_undone',
  'charge_undone',
  'reset',
  'grant_scheduled',
  'charge_scheduled',
  'standing_order_paused',
  'standing_order_resumed',
  'standing_order_cancelled',
  'payment_reversed',
  'text_hidden',
  'report_dismissed',
  'settings_changed',
  'audit_started',
  'balances_downloaded',
  'movements_downloaded',
  'backup_downloaded',
  'study_created',
  'study_changed',
  'study_opened',
  'study_closed',
  'study_deleted',
  'study_exported',
  'study_key_downloaded',
  'study_key_destroyed',
  'confederate_created',
] as const;
export type LogAction = (typeof LOG_ACTIONS)[number];

// The log is never edited, so it must hold no member's name or text: those can be hidden or deleted.
const LogDetails = Type.Partial(
  Type.Object({
    role: Type.String(),
    groups: Type.Array(Type.String(), { description: "All of the member's groups after the change." }),
    group: Type.String(),
    all: Type.Boolean({ description: 'It was for every member.' }),
    count: Type.Integer({ description: 'Of people, or of invites.' }),
    amount: Type.Number({ description: 'For each person. Of a reset, the new balance.' }),
    note: Type.String(),
    settings: Type.Unsafe<Record<string, string | number | boolean>>({
      type: 'object',
      additionalProperties: true,
      description: 'The new values.',
    }),
    operationID: Type.Integer(),
    standingOrderID: Type.Integer(),
    transactionID: Type.Integer(),
    reportID: Type.Integer(),
    inviteID: Type.Integer(),
    studyID: Type.Integer(),
  }),
);
export type LogDetails = Static<typeof LogDetails>;

const LogEntry = Type.Object({
  id: Type.Integer(),
  date: Time,
  action: Type.Unsafe<LogAction | (string & {})>({
    type: 'string',
    description: `One of ${LOG_ACTIONS.join(', ')}. More may follow.`,
  }),
  by: Type.Optional(Named(Person)),
  commandLine: Type.Optional(Type.Boolean({ description: 'In place of `by`, and then `true`.' })),
  member: Type.Optional(Named(Person)),
  ...LogDetails.properties,
});
export type LogEntry = Static<typeof LogEntry>;

export const LogQuery = Type.Object({
  userID: Type.Optional(WholeNumber('Only what was done to this member alone.')),
  limit: Limit(LOG_PAGE_SIZE),
  lastEntryID: Type.Optional(WholeNumber('Go on with those older than this one.')),
});
export type LogQuery = Static<typeof LogQuery>;

export const LogPage = Type.Object({
  entries: Type.Array(LogEntry),
  pagination: Type.Object({ lastEntryID: IntegerOrNull('`null` on an empty page.') }),
});
export type LogPage = Static<typeof LogPage>;
