import {
  type AuthenticationResponseJSON,
  type PasskeyWish,
  type PublicKeyCredentialCreationOptionsJSON,
  type RegistrationResponseJSON,
  type SignUpInput,
  TesseraError,
} from '../../../../src/client/index.ts';
import { reloadSession, tessera, withChallengeLock } from '../../api/client.ts';
import { hasCode } from '../../api/errors.ts';
import { tabValue } from '../../lib/tab-storage.ts';
import { promptToCreate, promptToSign } from './prompts.ts';
import { signalAccount, signalUnknown, whileAddingPasskey } from './signals.ts';

// These errors can also be the answer to a repeated request whose first try succeeded, so the passkey may be
// registered.
const MAY_BE_REGISTERED = ['unknown_challenge', 'credential_exists', 'not_signed_in'];

const NO_ACCOUNTS =
  'This site has no accounts at all. If you had one, keep your passkey and tell the operator: the server may be on the wrong database.';

const NOT_IN_DEMO =
  'This is a demo with accounts of its own, and that passkey belongs to none of them. Create an account to try it.';

/** Whether this tab's last sign-in used a roaming authenticator: a security key, or another device. */
export const roamingSignIn = tabValue<boolean>('roaming sign-in');

export async function signUp(input: SignUpInput): Promise<void> {
  await register(await withChallengeLock(() => tessera.beginSignUp(input)), (response) =>
    tessera.finishCeremony(response),
  );
  roamingSignIn.set(false);
  await reloadSession();
}

export async function signIn(username: string): Promise<void> {
  const optionsJSON = await withChallengeLock(() => tessera.beginSignIn({ username }));
  await finishSignIn(await promptToSign(optionsJSON));
}

export async function finishSignIn(response: AuthenticationResponseJSON): Promise<void> {
  try {
    await tessera.finishCeremony(response);
  } catch (error) {
    if (!hasCode(error, 'unknown_credential')) throw error;
    // Signalling an unknown credential makes the browser delete the passkey. A server that was started on the wrong
    // database, or as a demo, must not cause that.
    const { demo, hasAccounts } = await tessera.getSite();
    if (demo) throw new TesseraError(401, 'not_in_demo', NOT_IN_DEMO);
    if (!hasAccounts) throw new TesseraError(401, 'no_accounts', NO_ACCOUNTS);
    await signalUnknown(response.id);
    throw error;
  }
  roamingSignIn.set(response.authenticatorAttachment === 'cross-platform');
  void signalAccount();
  await reloadSession();
}

export async function addPasskey(
  wish: PasskeyWish,
  onCreated: (credentialID: string | undefined) => void,
): Promise<void> {
  const options = await withReauthentication(() => tessera.beginAddingPasskey(wish));
  await whileAddingPasskey(() =>
    register(options, (response) => {
      onCreated(response.id);
      return withReauthentication(() => tessera.addPasskey(response));
    }),
  );
}

/** Runs `act`. If the server demands a recent passkey check, prompts for one and runs `act` again. */
export async function withReauthentication<T>(act: () => Promise<T>): Promise<T> {
  try {
    return await act();
  } catch (error) {
    if (!hasCode(error, 'reauthentication_required')) throw error;
    await tessera.reauthenticate(await promptToSign(await tessera.beginReauthentication()));
    return act();
  }
}

/**
 * Creates a passkey and sends it to the server. If the server refuses it, the browser is told to delete it, because it
 * would otherwise stay on the device and never work.
 */
async function register(
  optionsJSON: PublicKeyCredentialCreationOptionsJSON,
  send: (response: RegistrationResponseJSON) => Promise<unknown>,
): Promise<void> {
  const response = await promptToCreate(optionsJSON);
  try {
    await send(response);
  } catch (error) {
    // An error that is not the server's comes from the reauthentication prompt. The server asked for that prompt
    // instead of storing the passkey, so this counts as a refusal too.
    const isRefused =
      !(error instanceof TesseraError) ||
      ([400, 401, 403, 409].includes(error.status) && !MAY_BE_REGISTERED.includes(error.code));
    if (isRefused) await signalUnknown(response.id);
    throw error;
  }
}
