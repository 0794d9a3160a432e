// The errors of a person's account: its passkeys, its friends and its programs.
import type { ErrorTable } from './declaration.ts';
import { ASSERTING, CREATING, PAYING, RELATING, SIGNING_UP } from './operations.ts';

// biome-ignore format: This is a table, with a code's status and meaning first.
export const ACCOUNT_ERRORS: ErrorTable = {
  unknown_challenge: { status: 401, meaning: 'The challenge has expired, has been used or belongs to another client.',
    operations: [...ASSERTING, 'addPasskey', 'enrolAppKey'] },
  unknown_credential: { status: 401, meaning: 'The passkey belongs to no account here.',
    operations: ASSERTING },
  account_suspended: { status: 401, meaning: 'The account is suspended, so nobody can sign in to it.',
    operations: ['finishCeremony', 'recover'] },
  invalid_recovery_code: { status: 401, meaning: 'The username or the code is wrong, or the code has been used.',
    operations: ['recover'] },
  signup_closed: { status: 403, meaning: 'The site takes no new accounts.',
    operations: [...SIGNING_UP, 'joinStudy'] },
  invite_required: { status: 403, meaning: 'Signing up here needs an invite.',
    operations: SIGNING_UP },
  invalid_invite: { status: 403, meaning: 'The invite is mistyped, used up or expired.',
    operations: SIGNING_UP },
  app_attest_off: { status: 403, meaning: 'The site has no iOS app, so no app key can be enrolled.',
    operations: ['beginAppAttest', 'enrolAppKey'] },
  passkey_not_found: { status: 404, meaning: 'Your account has no such passkey.',
    operations: ['renamePasskey', 'removePasskey'] },
  session_not_found: { status: 404, meaning: 'Your account has no such sign-in.',
    operations: ['endSession'] },
  app_key_not_found: { status: 404, meaning: 'Your account has no such app key.',
    operations: ['dropAppKeys'] },
  username_taken: { status: 409, meaning: 'Another account has this username, in some letter case.',
    operations: [...SIGNING_UP, 'openSharedAccount', 'createStudy', 'updateStudy'] },
  credential_exists: { status: 409, meaning: 'The passkey or app key is already registered.',
    operations: ['finishCeremony', 'addPasskey', 'enrolAppKey'] },
  last_passkey: { status: 409, meaning: "An account's only passkey cannot be removed.",
    operations: ['removePasskey'] },
  too_many_passkeys: { status: 409, meaning: 'The account has as many passkeys as it may.',
    operations: ['beginAddingPasskey', 'addPasskey'] },
  too_many_guesses: { status: 429, meaning: 'Too many wrong recovery codes were tried for this account.',
    operations: ['recover'] },
};

// biome-ignore format: This is a table, with a code's status and meaning first.
export const PEOPLE_ERRORS: ErrorTable = {
  self_relationship: { status: 400, meaning: 'You cannot befriend or block yourself.',
    operations: RELATING },
  user_blocked: { status: 403, meaning: 'You have blocked this person.',
    operations: [
      ...CREATING, 'refund', ...RELATING, 'beginSigning', 'createStandingOrder',
      'beginSigningStandingOrder', 'setAccountMember',
    ] },
  user_not_found: { status: 404, meaning: 'No such person exists, or they have blocked you.',
    operations: [
      ...CREATING, 'refund', ...RELATING, 'beginSigning', 'getProfile', 'listFriends', 'readFeed',
      'blockOtherParty', 'report', 'grant', 'charge', 'reviewOperation', 'reverseTransaction',
      'changeGroup', 'createStandingOrder', 'beginSigningStandingOrder', 'createMintStandingOrder',
      'setAccountMember',
    ],
    routes: ({ url }) => url.startsWith('/admin/members/:id') },
  relationship_changed: { status: 409, meaning: 'The relationship is no longer the `expected` one.',
    operations: RELATING },
  matches_changed: { status: 409, meaning: 'The person in `lastUserID` has left the results. Start again from the first page.',
    operations: ['searchProfiles', 'listMembers'] },
  too_many_blocks: { status: 409, meaning: 'You have blocked as many people as you may.',
    operations: [...RELATING, 'blockOtherParty'] },
};

// biome-ignore format: This is a table, with a code's status and meaning first.
export const PROGRAM_ERRORS: ErrorTable = {
  token_limit: { status: 403, meaning: "The amount is more than what is left of the token's daily limit.",
    operations: [...PAYING, 'grant'] },
  token_not_found: { status: 404, meaning: 'You have no such token.',
    operations: ['revokeToken'] },
  webhook_not_found: { status: 404, meaning: 'The account has no such webhook.',
    operations: ['deleteWebhook', 'listWebhookDeliveries', 'testWebhook'] },
  not_subscribed: { status: 404, meaning: 'This sign-in has no push subscription.',
    operations: ['testPush'] },
  too_many_tokens: { status: 409, meaning: 'You have as many tokens as you may, counting expired ones.',
    operations: ['createToken'] },
  too_many_webhooks: { status: 409, meaning: 'The account has as many webhooks as it may.',
    operations: ['createWebhook'] },
  too_many_streams: { status: 429, meaning: 'The account has as many notification streams open on this server as it may.',
    operations: ['streamNotifications'] },
};
