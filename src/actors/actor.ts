import { ApiError } from '../api/errors.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { MINT } from '../ledger/transfers.ts';
import type { StaffRole } from './roles.ts';

/**
 * - `read`: see what the account may see.
 * - `request`: ask for money, deny, cancel or remind of a request, and mark notifications as read.
 * - `pay`: pay, or approve a request.
 * - `socialize`: befriend, block, like and comment.
 * - `manage`: change the profile, the settings and audiences.
 * - `moderate`: read the members, handle reports and suspend members.
 * - `organise`: all else in the console that moves no money.
 * - `mint`: move money from and to the mint, and reverse payments.
 */
export type Permission =
  'read' | 'request' | 'pay' | 'socialize' | 'manage' | 'moderate' | 'organise' | 'mint';

export const MEMBER_PERMISSIONS: readonly Permission[] = ['read', 'request', 'pay', 'socialize', 'manage'];

/** What staff have beside a member's. */
export const ROLE_PERMISSIONS: Record<StaffRole, readonly Permission[]> = {
  moderator: ['moderate'],
  organiser: ['moderate', 'organise', 'mint'],
};

/** One way of proving who asks, such as a sign-in. A proof can be withdrawn while its request waits for a lock. */
export interface CredentialKind {
  /** Gives those of the ids that still hold, and keeps them from being withdrawn until the transaction ends. */
  lockValid(transaction: DatabaseTransaction, ids: readonly number[], skipLocked: boolean): Promise<number[]>;
  /** The error for one that no longer holds. Default: not signed in. */
  refusal?(): ApiError;
}

interface Credential {
  kind: CredentialKind;
  id: number;
}

/** Who asks, for which account, and with which permissions. */
export interface Actor {
  /** Whose money moves, and whose view applies. */
  accountId: number;
  /** Only if that is a shared account: the member who acts for it. */
  memberId?: number;
  permissions: readonly Permission[];
  /** Absent where the server's own code or the command line asks. */
  credential?: Credential;
  /** What lets a signed-in member act for the shared account. It must hold too. */
  membership?: Credential;
  /** Only if the credential is a program's token. The limit is in hundredths. */
  token?: { id: number; dailyLimit: number };
  /** A study's participant asks in person, with their own sign-in. */
  inStudy?: boolean;
}

/** The command line, and the server itself when it opens or closes an account. */
export const OPERATOR: Actor = { accountId: MINT, permissions: ROLE_PERMISSIONS.organiser };

/** For code that plays a member and needs no sign-in, as the demo does. */
export function actingAs(accountId: number): Actor {
  return { accountId, permissions: MEMBER_PERMISSIONS };
}

/** Who is recorded as having acted. The command line is nobody. */
export function personIdOf({ accountId, memberId }: Actor): number | null {
  return memberId ?? (accountId === MINT ? null : accountId);
}

/** The acting account, and the member who acts for it if it is shared. */
export const idsOf = ({ accountId, memberId }: Actor): number[] =>
  memberId === undefined ? [accountId] : [accountId, memberId];

/** Who asks, also when it is for a shared account. Allowances go by this, so such accounts bring nobody more. */
export const callerIdOf = ({ accountId, memberId }: Actor): number => memberId ?? accountId;

export const may = ({ permissions }: Actor, permission: Permission): boolean =>
  permissions.includes(permission);

export function requirePermission(actor: Actor, permission: Permission): void {
  if (may(actor, permission)) return;
  const staff = permission === 'moderate' ? 'organisers and moderators' : 'organisers';
  if (!MEMBER_PERMISSIONS.includes(permission))
    throw new ApiError(403, 'not_allowed', `Only ${staff} can do this.`).withParams({
      reason: permission === 'moderate' ? 'staff_only' : 'organisers_only',
    });
  if (actor.token) {
    const inRole = actor.membership ? ', and a role in this shared account that allows it' : '';
    throw new ApiError(403, 'not_allowed', `This needs a token with the scope "${permission}"${inRole}.`);
  }
  const message = actor.membership
    ? 'Your role in this shared account does not allow this.'
    : `This needs the permission "${permission}".`;
  throw new ApiError(403, 'not_allowed', message).withParams({
    reason: actor.membership ? 'role_in_account' : 'permission',
  });
}
