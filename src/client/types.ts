// Types only, taken from the route schemas so that they cannot drift. No server code is loaded.
export type { AppAttestAssertion, AppKey, AppKeyEnrolment } from '../accounts/schemas/app-attest.ts';
export type { SignedIn, SignInInput, SignUpInput, SignUpVerdict } from '../accounts/schemas/ceremonies.ts';
export type { EventPage, EventPaging, EventType, SecurityEvent } from '../accounts/schemas/events.ts';
export type { Passkey, PasskeyList, PasskeyWish } from '../accounts/schemas/passkeys.ts';
export type { Recovering, RecoveryInput, RecoveryStatus } from '../accounts/schemas/recovery.ts';
export type { Ended, KeptAlive, Session, SignedOut, SignedOutReason } from '../accounts/schemas/sessions.ts';
export type {
  AccountStatus,
  NotificationPaging,
} from '../notifications/schemas.ts';
export type { InviteWelcome } from '../organising/invites/schemas.ts';
export type { NewReport } from '../organising/moderation/schemas.ts';
export type { Comment, CommentPage, CommentPaging } from '../payments/reactions/schemas.ts';
export type { NewRefund, RefundPaging } from '../payments/refunds/schemas.ts';
export type {
  EndedQuery,
  FeedQuery,
  NewSplit,
  NewTransaction,
  OutstandingQuery,
  Paging,
  RequestAnswer,
  Split,
  Transaction,
  TransactionPage,
} from '../payments/schemas.ts';
export type { KeptSplit, SplitPage, SplitPaging, SplitReminder } from '../payments/splits/schemas.ts';
export type {
  BalanceHistory,
  BalanceHistoryQuery,
  Movement,
  MovementPage,
  MovementPaging,
  StatementQuery,
} from '../payments/statement/schemas.ts';
export type {
  Audience,
  FriendRequestQuery,
  FriendsPage,
  OrderedPeoplePaging,
  PeoplePage,
  PeoplePaging,
  Person,
  Profile,
  ProfileChanges,
  Relationship,
  RelationshipChange,
  RelationshipWish,
  SearchPage,
  SearchQuery,
  Settings,
  SettingsChanges,
} from '../people/schemas.ts';
export type { Receipt } from '../receipts/receipt.ts';
export type { PaymentStatement } from '../receipts/statement.ts';
export type { Notification, NotificationPage, NotificationType } from '../server/notifications/schemas.ts';
export type { Site } from '../server/site-schemas.ts';
export type {
  AuthenticationResponseJSON,
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
  RegistrationResponseJSON,
} from '../webauthn/types.ts';
