// Types only, taken from the route schemas so that they cannot drift. No server code is loaded.
export type { SignedIn, SignInInput, SignUpInput } from '../accounts/schemas.ts';
export type {
  Audience,
  FeedQuery,
  NewTransaction,
  Paging,
  RequestAnswer,
  Transaction,
  TransactionPage,
} from '../payments/schemas.ts';
export type {
  FriendRequestQuery,
  FriendsPage,
  PeoplePage,
  PeoplePaging,
  Person,
  Profile,
  ProfileChanges,
  Relationship,
  RelationshipWish,
  SearchQuery,
} from '../people/schemas.ts';
export type { Site } from '../server/site-schemas.ts';
export type {
  AuthenticationResponseJSON,
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
  RegistrationResponseJSON,
} from '../webauthn/types.ts';
