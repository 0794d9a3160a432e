import Type, { type Static } from 'typebox';
import { IntegerOrNull, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';

export const Session = Type.Object({
  id: Type.Integer(),
  current: Type.Boolean({ description: "Whether it is the caller's own." }),
  shared: Type.Boolean({
    description: 'Whether it is on a shared computer, and so ends after 15 idle minutes.',
  }),
  device: TextOrNull('Such as `Safari on iOS`, from the User-Agent header.'),
  passkeyID: IntegerOrNull('The passkey that it was made with. `null` for a recovery that is under way.'),
  dateCreated: Time,
  dateLastUsed: Type.Integer({ description: 'Unix seconds, to the minute.' }),
});
export type Session = Static<typeof Session>;

export const SharedSecondsLeft = Type.Integer({
  description: "Only if the caller's sign-in is a shared one: how long it lasts, unless it is used again.",
});

export const KeptAlive = Type.Object({ sharedSecondsLeft: Type.Optional(SharedSecondsLeft) });
export type KeptAlive = Static<typeof KeptAlive>;

export const SharedWish = Type.Boolean({
  description:
    'For a computer that others use too: the cookie ends with the browser, and the sign-in after 15 idle minutes.',
});

export const SessionList = Type.Object({ sessions: Type.Array(Session) });
export const SessionParams = Type.Object({ id: WholeNumber("The sign-in's id.") });

const SIGNED_OUT_REASONS = [
  'expired',
  'idle',
  'signed_out',
  'ended_elsewhere',
  'passkey_removed',
  'too_many_sign_ins',
  'account_recovered',
  'account_suspended',
  'account_deleted',
  'recovery_completed',
  'recovery_cancelled',
  'recovery_expired',
  'unknown',
] as const;

/** Later releases may add more. */
export type SignedOutReason = (typeof SIGNED_OUT_REASONS)[number] | (string & {});

export const SignedOutReason = Type.Unsafe<SignedOutReason>({
  type: 'string',
  description: `Why the sign-in of the caller's cookie has ended. Absent if it has not, or without a cookie. One of ${SIGNED_OUT_REASONS.join(', ')}. More may follow.`,
});

export const SignedOut = Type.Object({ reason: Type.Optional(SignedOutReason) });
export type SignedOut = Static<typeof SignedOut>;

export const Ended = Type.Object({
  ok: Type.Literal(true),
  signedOut: Type.Boolean({ description: "Whether the caller's own sign-in has ended with this." }),
});
export type Ended = Static<typeof Ended>;
