// The errors that routes of every feature share.
import { actingAsRuleOf } from '../../actors/acting-as.ts';
import type { ErrorTable, RouteTest } from './declaration.ts';
import { ANSWERING, CREATING, MINTING, TRADING, UNDOING } from './operations.ts';

const always: RouteTest = () => true;
const needsSignIn: RouteTest = ({ config }) => config?.access !== 'open';
const takesBody: RouteTest = ({ schema }) => Boolean(schema?.body);
const takesInput: RouteTest = ({ schema }) => Boolean(schema?.body ?? schema?.querystring ?? schema?.params);
const requiresInput: RouteTest = ({ schema }) =>
  [schema?.body, schema?.querystring].some((input) => 'required' in Object(input));

// biome-ignore format: This is a table, with a code's status and meaning first.
export const GENERAL_ERRORS: ErrorTable = {
  invalid_field: { status: 400, meaning: 'The value of `field` breaks a rule, which the message states.',
    routes: takesInput },
  missing_field: { status: 400, meaning: 'The required `field` is absent.',
    routes: requiresInput },
  malformed_body: { status: 400, meaning: 'The body is not a JSON object or a form, or is nested too deeply.',
    routes: takesBody },
  malformed_request: { status: 400, meaning: 'The request cannot be read, or its URL or headers are too long.',
    routes: always },
  not_signed_in: { status: 401, meaning: 'The call has no valid sign-in or token.',
    operations: ['withdrawFromStudy'],
    routes: needsSignIn },
  not_allowed: { status: 403, meaning: "Your role, your part in the matter or your token's scopes do not permit this.",
    operations: [
      ...ANSWERING, 'remind', 'refund', 'blockOtherParty', 'narrowTransaction', 'like', 'addComment',
      'deleteComment', 'becomeOrganiser', 'updateItem', 'removeItem', 'closeOrder', 'changeStandingOrder',
    ],
    routes: (route) => actingAsRuleOf(route) !== 'ignores' || route.url.startsWith('/accounts/:id') },
  reauthentication_required: { status: 403, meaning: 'The call needs a passkey check from the last 5 minutes.',
    operations: ['updateSettings', 'endSession', 'updateMember', 'getBackup', 'removeAccountMember'],
    routes: ({ config }) => config?.access === 'recentlyVerified' },
  recovery_only: { status: 403, meaning: 'This sign-in came from a recovery code, and must add a passkey first.',
    routes: (route) => needsSignIn(route) && !route.config?.allowsRecovery },
  foreign_origin: { status: 403,
    meaning: 'A browser sent this from an origin that is not in `ORIGIN`, or a link tried to start a staff download.',
    operations: ['getBalances', 'getSiteMovements', 'getBackup', 'getStudyKey'],
    routes: ({ method, config }) => method !== 'GET' && !config?.allowsForeignWrites },
  route_not_found: { status: 404, meaning: 'Nothing answers this method at this path.' },
  account_changed: { status: 409, meaning: 'The signed-in account is not the one in `Expected-User-ID`.',
    operations: ['withdrawFromStudy'],
    routes: needsSignIn },
  idempotency_conflict: { status: 409, meaning: 'This `Idempotency-Key` has been used with other content.',
    operations: [
      ...CREATING, 'refund', ...TRADING, ...MINTING, ...UNDOING, 'reverseTransaction', 'createInvites',
      'createStandingOrder', 'createMintStandingOrder',
    ] },
  body_too_large: { status: 413, meaning: 'The body is over its size limit.',
    routes: takesBody },
  rate_limited: { status: 429,
    meaning: 'The account or address has made too many calls, or has stored too much, in the last minute.',
    routes: always },
  internal_error: { status: 500, meaning: 'The server has a fault. Its log has the details.' },
  overloaded: { status: 503, meaning: 'Too much work is waiting on this server.',
    routes: always },
  database_unavailable: { status: 503, meaning: 'The database is unreachable, busy, full or read-only.',
    routes: always },
};
