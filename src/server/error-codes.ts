// Which operations can give which error, for the OpenAPI document. docs/reference/api.md lists the same codes by status.

import type { RouteOptions } from 'fastify';
import { actingAsRuleOf } from '../actors/acting-as.ts';

const SIGNING_UP = ['beginSignUp', 'finishCeremony'];
const ASSERTING = ['finishCeremony', 'reauthenticate'];
const ANSWERING = ['answerRequest', 'answerRequestWrapped'];
const CREATING = ['createTransaction', 'splitBill'];
const TRADING = ['buyItem', 'closeOrder'];
const PAYING = ['createTransaction', 'refund', ...ANSWERING, ...TRADING];
const MINTING = ['grant', 'charge', 'reset'];
const UNDOING = ['undoGrant', 'undoCharge'];
const CHANGING_STANDING_ORDERS = ['changeStandingOrder', 'changeMintStandingOrder'];
const RELATING = ['setRelationship', 'setFriendship'];

/** Those that follow from a route's declaration are left to `errorCodesOf`. */
export const OPERATIONS_BY_CODE: Record<string, string[]> = {
  username_taken: [...SIGNING_UP, 'openSharedAccount', 'createStudy', 'updateStudy'],
  signup_closed: [...SIGNING_UP, 'joinStudy'],
  invite_required: SIGNING_UP,
  invalid_invite: SIGNING_UP,
  unknown_challenge: [...ASSERTING, 'addPasskey', 'enrolAppKey'],
  unknown_credential: ASSERTING,
  credential_exists: ['finishCeremony', 'addPasskey', 'enrolAppKey'],
  account_suspended: ['finishCeremony', 'recover'],
  invalid_recovery_code: ['recover'],
  too_many_guesses: ['recover'],
  reauthentication_required: [
    'updateSettings',
    'endSession',
    'updateMember',
    'getBackup',
    'removeAccountMember',
  ],
  passkey_not_found: ['renamePasskey', 'removePasskey'],
  last_passkey: ['removePasskey'],
  too_many_passkeys: ['beginAddingPasskey', 'addPasskey'],
  session_not_found: ['endSession'],
  app_attest_off: ['beginAppAttest', 'enrolAppKey'],
  app_key_not_found: ['dropAppKeys'],

  user_not_found: [
    ...CREATING,
    'refund',
    ...RELATING,
    'beginSigning',
    'getProfile',
    'listFriends',
    'readFeed',
    'blockOtherParty',
    'report',
    'grant',
    'charge',
    'reviewOperation',
    'reverseTransaction',
    'changeGroup',
    'createStandingOrder',
    'beginSigningStandingOrder',
    'createMintStandingOrder',
    'setAccountMember',
  ],
  user_blocked: [
    ...CREATING,
    'refund',
    ...RELATING,
    'beginSigning',
    'createStandingOrder',
    'beginSigningStandingOrder',
    'setAccountMember',
  ],
  self_relationship: RELATING,
  relationship_changed: RELATING,
  matches_changed: ['searchProfiles', 'listMembers'],
  too_many_blocks: [...RELATING, 'blockOtherParty'],

  self_transaction: ['createTransaction', 'buyItem', 'createStandingOrder', 'beginSigningStandingOrder'],
  insufficient_funds: PAYING,
  signature_required: [...PAYING, 'createStandingOrder'],
  signature_mismatch: [...PAYING, 'createStandingOrder'],
  app_attest_required: [...PAYING, 'createStandingOrder', 'changeStandingOrder'],
  app_attest_invalid: [...PAYING, 'createStandingOrder', 'changeStandingOrder'],
  too_many_pending: CREATING,
  oversight_changed: [...CREATING, ...TRADING, 'refund', 'createStandingOrder'],
  idempotency_conflict: [
    ...CREATING,
    'refund',
    ...TRADING,
    ...MINTING,
    ...UNDOING,
    'reverseTransaction',
    'createInvites',
    'createStandingOrder',
    'createMintStandingOrder',
  ],
  supply_exhausted: ['finishCeremony', ...MINTING, ...UNDOING, 'createStudy', 'updateStudy'],
  transaction_not_found: ['beginSigning', 'report'],
  not_allowed: [
    ...ANSWERING,
    'remind',
    'refund',
    'blockOtherParty',
    'narrowTransaction',
    'like',
    'addComment',
    'deleteComment',
    'becomeOrganiser',
    'updateItem',
    'removeItem',
    'closeOrder',
    'changeStandingOrder',
  ],
  not_pending: [...ANSWERING, 'beginSigning', 'remind', 'remindOfSplit'],
  already_reminded: ['remind', 'remindOfSplit'],
  split_not_found: ['getSplit', 'remindOfSplit'],
  not_settled: ['refund', 'reverseTransaction'],
  already_refunded: ['refund', 'reverseTransaction'],
  not_refundable: ['refund'],
  cannot_widen: ['narrowTransaction'],
  receipt_not_found: ['getReceipt'],
  comment_not_found: ['deleteComment', 'report'],
  too_many_comments: ['addComment'],
  too_many_streams: ['streamNotifications'],

  shop_off: ['listItems', 'getItem', 'createItem', 'updateItem', 'buyItem'],
  item_not_found: ['getItem', 'updateItem', 'removeItem', 'buyItem', 'report'],
  too_many_items: ['createItem'],
  price_changed: ['buyItem'],
  out_of_stock: ['buyItem'],
  order_not_found: ['getOrder', 'closeOrder'],
  not_open: ['closeOrder'],

  shared_accounts_off: ['openSharedAccount'],
  too_many_accounts: ['openSharedAccount', 'setAccountMember'],
  too_many_members: ['setAccountMember'],
  last_owner: ['setAccountMember', 'removeAccountMember', 'deleteAccount'],
  account_in_debt: ['closeSharedAccount'],
  spender_limit: [...PAYING, 'createStandingOrder'],

  token_limit: [...PAYING, 'grant'],
  too_many_tokens: ['createToken'],
  token_not_found: ['revokeToken'],
  not_subscribed: ['testPush'],
  too_many_webhooks: ['createWebhook'],
  webhook_not_found: ['deleteWebhook', 'listWebhookDeliveries', 'testWebhook'],

  last_organiser: ['updateMember', 'deleteMember', 'deleteAccount'],
  member_suspended: ['issueRecovery'],
  too_many_groups: ['updateMember', 'changeGroup', 'importRoster'],
  invite_not_found: ['revokeInvite'],
  unreadable_roster: ['importRoster'],
  group_not_found: [...MINTING, 'reviewOperation', 'getBalances', 'createMintStandingOrder'],
  no_recipients: [...MINTING, 'reviewOperation'],
  too_many_recipients: [...MINTING, 'reviewOperation', 'createMintStandingOrder'],
  recipients_changed: MINTING,
  operation_not_found: UNDOING,
  already_undone: UNDOING,
  standing_order_not_found: [
    'getStandingOrder',
    'listStandingOrderRuns',
    'getMintStandingOrder',
    'listMintStandingOrderRuns',
    ...CHANGING_STANDING_ORDERS,
  ],
  standing_order_ended: CHANGING_STANDING_ORDERS,
  too_many_standing_orders: ['createStandingOrder', 'createMintStandingOrder'],
  too_many_events: ['reportPrompts'],
  too_many_reports: ['report'],
  report_not_found: ['handleReport'],
  already_hidden: ['handleReport'],
  foreign_origin: ['getBalances', 'getSiteMovements', 'getBackup', 'getStudyKey'],
  backup_running: ['getBackup'],

  study_not_found: ['getStudyConsent', 'joinStudy'],
  too_many_studies: ['createStudy'],
  study_started: ['updateStudy'],
  key_destroyed: ['updateStudy', 'getStudyKey'],
  study_being_deleted: ['updateStudy', 'getStudyKey', 'getStudyResults', 'exportStudy', 'exportStudyTable'],
  study_closed: ['joinStudy'],
  study_full: ['joinStudy'],
  consent_changed: ['joinStudy'],
  not_signed_in: ['withdrawFromStudy'],
  account_changed: ['withdrawFromStudy'],
};

/** The operation's own codes, then those that it shares with all routes of its kind. */
export function errorCodesOf({ method, url, schema = {}, config = {} }: RouteOptions): string[] {
  // The health checks and the well-known files stand outside the API's guards.
  if (/^\/(healthz|readyz|\.well-known)/.test(url)) return [];
  const { operationId = '', body, querystring, params } = schema;
  const when = (applies: unknown, ...codes: string[]): string[] => (applies ? codes : []);
  const needsSignIn = config.access !== 'open';
  return [
    ...Object.keys(OPERATIONS_BY_CODE).filter((code) => OPERATIONS_BY_CODE[code]?.includes(operationId)),
    ...when(/\/transactions?\/:id/.test(url), 'transaction_not_found'),
    ...when(url.startsWith('/admin/members/:id'), 'user_not_found'),
    ...when(url.startsWith('/admin/studies/:id'), 'study_not_found'),
    ...when(/^\/study\/(participant|events)/.test(url), 'not_participant'),
    ...when(actingAsRuleOf({ config, schema }) !== 'ignores', 'not_allowed'),
    ...when(url.startsWith('/accounts/:id'), 'not_allowed'),
    ...when(config.access === 'recentlyVerified', 'reauthentication_required'),
    ...when(body ?? querystring ?? params, 'invalid_field'),
    ...when(
      [body, querystring].some((input) => 'required' in Object(input)),
      'missing_field',
    ),
    ...when(body, 'malformed_body', 'body_too_large'),
    ...when(needsSignIn, 'not_signed_in', 'account_changed'),
    ...when(needsSignIn && !config.allowsRecovery, 'recovery_only'),
    ...when(method !== 'GET' && !config.allowsForeignWrites, 'foreign_origin'),
    'malformed_request',
    'rate_limited',
    'overloaded',
    'database_unavailable',
  ];
}
