import { ApiError } from '../api/errors.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { MINT } from '../ledger/transfers.ts';
import type { StaffRole } from './roles.ts';

/**
 * - `read`: see what the account may see.
 * - `request`: ask for money, and deny, cancel or remind of a request.
 * - `pay`: pay, or approve a request.
 * - `socialize`: befriend, block, like and comment.
 * - `manage`: change the profile, the settings, audiences and read marks.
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

/** Who asks, for which account, and with which permissions. */
export interface Actor {
  /** Whose money moves, and whose view applies. */
  accountId: number;
  /** Only if that is a shared account: the member who acts for it. */
  memberId?: number;
  permissions: readonly Permission[];
  /** Absent where the server's own code or the command line asks. */
  credential?: { kind: CredentialKind; id: number };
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

export const may = ({ permissions }: Actor, permission: Permission): boolean =>
  permissions.includes(permission);

export function requirePermission(actor: Actor, permission: Permission): void {
  if (may(actor, permission)) return;
  const staff = permission === 'moderate' ? 'organisers and moderators' : 'organisers';
  const message = MEMBER_PERMISSIONS.includes(permission)
    ? `This needs the permission "${permission}".`
    : `Only ${staff} can do this.`;
  throw new ApiError(403, 'not_allowed', message);
}
