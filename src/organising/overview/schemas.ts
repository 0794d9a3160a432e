import Type, { type Static } from 'typebox';
import { Choice, Time } from '../../api/schemas.ts';
import { StatementQuery } from '../../payments/statement/schemas.ts';

export const DAYS_SHOWN = 30;

const AuditResult = Type.Object(
  {
    ok: Type.Boolean(),
    date: Type.Integer({ description: 'Of the moment whose books it read, in Unix seconds.' }),
    checksCount: Type.Integer(),
    failures: Type.Array(
      Type.Object({
        claim: Type.String({ description: 'What should be true, and is not.' }),
        faultsCount: Type.Integer({ description: 'Counting stops at 100, or soon after.' }),
      }),
      { description: 'Faults can tell of private payments, so only `tessera audit` lists them.' },
    ),
  },
  { description: 'Of the last audit that ran to its end.' },
);
export type AuditResult = Static<typeof AuditResult>;

const Audit = Type.Object({
  status: Choice(
    ['idle', 'running', 'interrupted'],
    '`interrupted`: the last one did not finish, because its server stopped or could not read the books.',
  ),
  dateStarted: Type.Optional(Time),
  result: Type.Optional(AuditResult),
});
export type Audit = Static<typeof Audit>;

export const AuditAnswer = Type.Object({ audit: Audit });

const BalanceBin = Type.Object({
  from: Type.Optional(Type.Number({ description: 'Inclusive. The lowest bin may have none.' })),
  below: Type.Optional(Type.Number({ description: 'The highest bin may have none.' })),
  count: Type.Integer(),
});
export type BalanceBin = Static<typeof BalanceBin>;

const DayCount = Type.Object({
  day: Type.String({ description: 'Like `2026-09-01`.' }),
  count: Type.Integer(),
});
export type DayCount = Static<typeof DayCount>;

export const OverviewQuery = Type.Pick(StatementQuery, ['timeZone']);
export type OverviewQuery = Static<typeof OverviewQuery>;

export const Overview = Type.Object({
  membersCount: Type.Integer({ description: 'Without staff and shared accounts.' }),
  staffCount: Type.Integer(),
  sharedAccountsCount: Type.Integer(),
  circulation: Type.Number({
    description: "The sum of everyone's balances, in which debts count against it.",
  }),
  payments: Type.Array(DayCount, {
    description: `How many were made on each of the last ${DAYS_SHOWN} days. Today comes last.`,
  }),
  balances: Type.Array(BalanceBin, {
    description:
      'How many members have how much, in up to 12 bins from the lowest up. Staff and shared accounts are left out.',
  }),
  attention: Type.Object({
    openReports: Type.Integer(),
    overdrawn: Type.Integer(),
    suspended: Type.Integer(),
    openRosterInvites: Type.Integer({
      description: 'People on a roster whose card is unused and still works.',
    }),
  }),
  audit: Audit,
  allowsBackupDownload: Type.Boolean({ description: 'Whether the operator has set `BACKUP_DOWNLOAD`.' }),
});
export type Overview = Static<typeof Overview>;
