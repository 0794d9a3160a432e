// The typed client's declarations lead here, so it must import nothing of the server's.

/** Why a standing order stopped, as its owner is told. `unavailable` covers all about the other party, and so hides a block. */
export const STOP_REASONS = [
  'block',
  'unavailable',
  'suspension',
  'role',
  'membership',
  'passkey_removed',
  'sign_in_ended',
  'note_hidden',
  'reset',
] as const;
export type StopReason = (typeof STOP_REASONS)[number];
