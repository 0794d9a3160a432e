// The typed client exports these, so this file must import nothing of the server's.

/** The groups of notifications among which a subscription chooses. */
export const PUSH_KINDS = ['payments', 'requests', 'friends', 'reactions', 'account'] as const;

export type PushKind = (typeof PUSH_KINDS)[number];

export const PUSH_LIMITS = { perPerson: 20, listedDeliveries: 10 } as const;
