// The typed client's declarations lead here, so it must import nothing of the server's.

export const STAFF_ROLES = ['moderator', 'organiser'] as const;
export type StaffRole = (typeof STAFF_ROLES)[number];

export const ROLES = ['member', ...STAFF_ROLES] as const;
export type Role = (typeof ROLES)[number];
