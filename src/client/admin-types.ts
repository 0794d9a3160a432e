// The console's types, taken from the route schemas as those in `types.ts` are.
export type { Role } from '../actors/roles.ts';
export type { BalancesQuery, MovementsQuery } from '../organising/downloads/schemas.ts';
export type {
  Card,
  CardGroups,
  Invite,
  InvitePage,
  InviteQuery,
  NewInvites,
  OpenCards,
} from '../organising/invites/schemas.ts';
export type { LogAction, LogEntry, LogPage, LogQuery } from '../organising/log/schemas.ts';
export type {
  GroupChange,
  GroupList,
  IssuedRecovery,
  Member,
  MemberChanges,
  MemberPage,
  MemberQuery,
} from '../organising/members/schemas.ts';
export type { Report, ReportPage, ReportQuery, ReportVerdict } from '../organising/moderation/schemas.ts';
export type {
  NewGrantOrCharge,
  NewReset,
  Operation,
  OperationDone,
  OperationPage,
  OperationPaging,
  Review,
  ReviewInput,
} from '../organising/money/schemas.ts';
export type { DisclosedQuery } from '../organising/oversight/schemas.ts';
export type { Audit, BalanceBin, DayCount, Overview, OverviewQuery } from '../organising/overview/schemas.ts';
export type { RosterAnswer, RosterEntry, RosterInput } from '../organising/roster/schemas.ts';
export type { ConsoleSettings, ConsoleSettingsChanges } from '../organising/settings/schemas.ts';
export type {
  MintStandingOrder,
  MintStandingOrderPage,
  NewMintStandingOrder,
} from '../organising/standing-orders/schemas.ts';
