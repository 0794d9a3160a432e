// The typed client's declarations lead here, so it must import nothing of the server's.

export const STAFF_ROLES = ['moderator', 'organiser'] as const;
export type StaffRole = (typeof STAFF_ROLES)[number];

export const ROLES = ['member', ...STAFF_ROLES] as const;
export type Role = (typeof ROLES)[number];

/** A member's place in a shared account. */
export const ACCOUNT_ROLES = ['owner', 'spender', 'viewer'] as const;
export type AccountRole = (typeof ACCOUNT_ROLES)[number];

/** What each role may do for the account. `Permission` in `actor.ts` explains the names. */
export const ACCOUNT_ROLE_PERMISSIONS = {
  owner: ['read', 'request', 'pay', 'socialize', 'manage'],
  spender: ['read', 'request', 'pay'],
  viewer: ['read'],
} as const;

/** What a program's token can be allowed to do. */
export const TOKEN_SCOPES = ['read', 'request', 'pay', 'grant'] as const;
export type TokenScope = (typeof TOKEN_SCOPES)[number];
