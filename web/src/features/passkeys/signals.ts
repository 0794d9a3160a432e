// WebAuthn's signal methods, which tell the browser's passkey manager which passkeys and names the server has. In a
// browser without them, these functions do nothing.
import {
  signalAllAcceptedCredentials,
  signalCurrentUserDetails,
  signalUnknownCredential,
} from '../../../../src/browser/index.ts';
import type { PasskeyList } from '../../../../src/client/index.ts';
import { currentSite, ownTessera, tessera } from '../../api/client.ts';

const FRESH_MS = 3000;
// Not translated: it is the name of a lock.
const LIST_LOCK = 'passkey list';

function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  return Promise.race([work, new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), ms))]);
}

// A signal only tidies up, so the person is not told if one fails.
const ignore = (): void => {};

export async function signalUnknown(credentialId: string): Promise<void> {
  const rpId = currentSite()?.rpId;
  if (rpId) await signalUnknownCredential({ rpId, credentialId }).catch(ignore);
}

export async function signalAccepted({ rpId, userHandle, passkeys }: PasskeyList): Promise<void> {
  const allAcceptedCredentialIds = passkeys.map(({ credentialID }) => credentialID);
  await signalAllAcceptedCredentials({ rpId, userId: userHandle, allAcceptedCredentialIds }).catch(ignore);
}

/**
 * Stops every tab from signalling the list of accepted passkeys while one is being added. Until the server has stored
 * the new passkey, that list lacks it, and the browser would delete it from the device.
 */
export function whileAddingPasskey(add: () => Promise<unknown>): Promise<unknown> {
  return navigator.locks ? navigator.locks.request(LIST_LOCK, { mode: 'shared' }, add) : add();
}

/**
 * Signals the account's passkeys and names. The list must be fresh, because the browser deletes any passkey that it
 * lacks, so a list that takes more than `FRESH_MS` to arrive is dropped.
 */
export async function signalAccount(): Promise<void> {
  try {
    const { username, displayName } = await ownTessera.getMe();
    await navigator.locks.request(LIST_LOCK, { ifAvailable: true }, async (lock) => {
      const list = lock && (await within(FRESH_MS, tessera.listPasskeys()));
      if (!list) return;
      await signalAccepted(list);
      await signalCurrentUserDetails({
        rpId: list.rpId,
        userId: list.userHandle,
        name: username,
        displayName,
      });
    });
  } catch {
    // The next sign-in tries again.
  }
}
