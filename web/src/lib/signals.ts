// Tells the browser's passkey manager what the server knows. Browsers without these methods miss nothing else.
import { sendSignal } from '@simplewebauthn/browser';
import type { PasskeyList } from '../../../src/client/index.ts';
import { queryClient, sessionQuery, tessera } from './api.ts';

const GIVE_UP_MS = 1000;

/** Resolves soon whatever the browser does, so that the page can wait for it before it navigates away. */
async function signal(options: Parameters<typeof sendSignal>[0]): Promise<void> {
  await Promise.race([
    sendSignal(options).catch(() => {}),
    new Promise((resolve) => setTimeout(resolve, GIVE_UP_MS)),
  ]);
}

export async function signalUnknown(credentialID: string): Promise<void> {
  const rpID = queryClient.getQueryData(sessionQuery.queryKey)?.site.rpId;
  if (rpID) await signal({ signalName: 'unknownCredential', rpID, credentialID });
}

export function signalAccepted({ rpId, userHandle, passkeys }: PasskeyList): Promise<void> {
  const allAcceptedCredentialIDs = passkeys.map(({ credentialID }) => credentialID);
  return signal({
    signalName: 'allAcceptedCredentials',
    rpID: rpId,
    userID: userHandle,
    allAcceptedCredentialIDs,
  });
}

/** Never from a cache: a passkey that the list lacks is deleted from the device. */
export async function signalAccount(): Promise<void> {
  try {
    const { username, displayName } = await tessera.getMe();
    const list = await tessera.listPasskeys();
    await signalAccepted(list);
    const user = { userID: list.userHandle, userName: username, userDisplayName: displayName };
    await signal({ signalName: 'currentUserDetails', rpID: list.rpId, ...user });
  } catch {
    // The next sign-in tries again.
  }
}
