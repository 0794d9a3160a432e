// Who is calling, and whether a route admits them.
import { ApiError } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Accounts } from '../accounts.ts';
import { notSignedIn } from '../refusals.ts';
import type { SignedOutReason } from '../schemas/sessions.ts';
import { type Caller, type KnownCaller, requireRecentCheck, type SignIn } from '../sessions/callers.ts';
import { describeDevice } from '../sessions/devices.ts';
import { findSignedOutReason, isRecovery } from '../sessions/ending.ts';
import { findSession } from '../sessions/sessions.ts';
import type { Access, RouteRequest } from './route.ts';

const SLOW_BODY_MS = 100;
const READ_METHODS = ['GET', 'HEAD', 'OPTIONS'];

type RequestHead = Pick<RouteRequest, 'method' | 'headers'>;

/** Native apps send neither header. */
function isForeignWrite({ origins }: Accounts, { method, headers }: RequestHead): boolean {
  if (READ_METHODS.includes(method)) return false;
  const site = headers['sec-fetch-site'];
  return headers.origin === undefined
    ? site === 'cross-site' || site === 'same-site'
    : !origins.includes(headers.origin);
}

export function refuseForeignWrite(accounts: Accounts, request: RequestHead): void {
  if (isForeignWrite(accounts, request))
    throw new ApiError(
      403,
      'foreign_origin',
      `Browsers may write only from ${accounts.origins.join(' or ')}.`,
    ).withParams({ origins: accounts.origins.join(' ') });
}

function isBackground({ headers, routeOptions }: RouteRequest): boolean {
  return routeOptions.config.isBackground === true || headers['background-request'] === 'true';
}

/** Sets `request.signIn` or `request.recovery`. It also refuses a browser's write from a foreign origin. */
export async function identifyCaller(accounts: Accounts, request: RouteRequest): Promise<void> {
  if (isForeignWrite(accounts, request) && request.routeOptions.config.allowsForeignWrites) return;
  refuseForeignWrite(accounts, request);
  const bearer = accounts.identifyBearer?.(request.headers.authorization);
  if (bearer) {
    request.signIn = await bearer;
    request.identifiedAtMs = performance.now();
    return;
  }
  const token = accounts.cookies.session.read(request);
  const session = token === undefined ? undefined : await findSession(accounts, token, isBackground(request));
  request.identifiedAtMs = performance.now();
  if (!session) return;
  const { id, userId, verifiedAt, shared, expiresAt, inStudy } = session;
  const signIn: SignIn = { id, userId, verifiedAt };
  if (shared) signIn.sharedUntil = expiresAt;
  if (inStudy) signIn.inStudy = true;
  request[isRecovery(session) ? 'recovery' : 'signIn'] = signIn;
}

/** A body can take a minute to arrive, and its sign-in can be ended meanwhile. */
export async function identifyAgainIfSlow(accounts: Accounts, request: RouteRequest): Promise<void> {
  if (!request.signIn && !request.recovery) return;
  if (performance.now() - request.identifiedAtMs < SLOW_BODY_MS) return;
  request.signIn = undefined;
  request.recovery = undefined;
  await identifyCaller(accounts, request);
}

export function enforceAccess(request: RouteRequest, defaultAccess: Access = 'signedIn'): void {
  const { access = defaultAccess, allowsRecovery } = request.routeOptions.config;
  if (access === 'open') return;
  if (request.recovery && !allowsRecovery)
    throw new ApiError(
      403,
      'recovery_only',
      'A recovery code allows only adding a passkey. Add one to go on.',
    );
  const { userId, verifiedAt } = request.recovery ?? signInOf(request);
  checkExpectedUser(request, userId);
  // A misspelt level gets the strictest.
  if (access !== 'signedIn' && !request.recovery) requireRecentCheck({ verifiedAt });
}

/** Tabs share one cookie, so a page can be showing an account that is no longer the one signed in. */
export function checkExpectedUser({ headers }: RequestHead, userId: number): void {
  if ((headers['expected-user-id'] ?? String(userId)) !== String(userId))
    throw new ApiError(409, 'account_changed', 'Another account is signed in now, so nothing was done.');
}

/** @throws A 401, on an open route whose caller is not signed in. */
export function signInOf(request: { signIn: SignIn | undefined }): SignIn {
  if (request.signIn) return request.signIn;
  throw notSignedIn();
}

/** A duration, because the clock of a shared computer is often wrong. */
export function sharedSecondsLeftOf({ signIn }: RouteRequest): number | undefined {
  return signIn?.sharedUntil === undefined ? undefined : Math.max(0, signIn.sharedUntil - nowSeconds());
}

/** Only the holder of an ended sign-in's cookie gets a reason. A caller with no cookie costs no query. */
export async function signedOutReasonOf(
  accounts: Accounts,
  request: RouteRequest,
): Promise<SignedOutReason | undefined> {
  if (request.signIn || request.recovery) return undefined;
  const token = accounts.cookies.session.read(request);
  return token === undefined ? undefined : findSignedOutReason(accounts, token);
}

export function callerOf({ headers, signIn, recovery, log }: RouteRequest): Caller {
  return { device: describeDevice(headers['user-agent']), session: signIn ?? recovery, log };
}

export function knownCallerOf(request: RouteRequest): KnownCaller {
  const recovery = request.routeOptions.config.allowsRecovery ? request.recovery : undefined;
  return { ...callerOf(request), session: recovery ?? signInOf(request) };
}
