// The typed client exports this, so it must import nothing of the server's.

export const TOKEN_LIMITS = { perPerson: 20, nameCharacters: 100, usualDays: 90, mostDays: 365 } as const;
