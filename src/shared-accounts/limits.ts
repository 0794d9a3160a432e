// The typed client exports this, so it must import nothing of the server's.

export const SHARED_ACCOUNT_LIMITS = {
  ownedPerPerson: 20,
  /** In any role. */
  membershipsPerPerson: 100,
  membersPerAccount: 500,
} as const;
