// A passkey that was registered without verifying its user gets its first PIN from whoever holds it, who may be a
// thief. WebAuthn calls this `uvInitialized: false`. The library ignores such a key's UV flag, and these rules keep the
// key from vouching for one that would be believed. It is never upgraded in place: its owner registers it again.
import { ApiError } from '../../api/errors.ts';
import type { Assertion } from '../ceremonies/authentication.ts';
import type { PasskeyRecord } from '../store/records.ts';
import type { Records } from '../store/store.ts';

/** A passkey with no record of this was stored before it was kept, or was imported, and is believed. */
export const canVerifyUser = ({ uvInitialized }: PasskeyRecord): boolean => uvInitialized !== false;

export const cannotVerifyUser = (): ApiError =>
  new ApiError(
    401,
    'user_not_verified',
    'This passkey was added without a PIN, face or fingerprint, so it cannot confirm that it is you. ' +
      'Use another passkey, or add one that has a PIN. If you cannot, use a recovery code.',
  );

/**
 * A fresh check lets its caller add a passkey, which can then sign payments. So where verification is wanted at all, a
 * key that cannot verify its user passes one only if the account has none that can.
 */
export async function canPassFreshCheck(
  records: Records,
  { passkey, userVerification }: Assertion,
): Promise<boolean> {
  if (canVerifyUser(passkey) || userVerification === 'discouraged') return true;
  return !(await records.find('passkeys', { userId: passkey.userId })).some(canVerifyUser);
}
