import type { CeremonyPurpose } from '../../../../src/browser/index.ts';
import {
  type AuthenticationResponseJSON,
  type PasskeyWish,
  type PublicKeyCredentialCreationOptionsJSON,
  type RegistrationResponseJSON,
  type SignedIn,
  type SignInInput,
  type SignUpInput,
  TesseraError,
} from '../../../../src/client/index.ts';
import { currentSite, tessera, withChallengeLock } from '../../api/client.ts';
import { hasCode } from '../../api/errors.ts';
import { t } from '../../lib/language/messages.ts';
import { tabValue } from '../../lib/tab-storage.ts';
import { inPlainWords } from './problems.ts';
import { promptToCreate, promptToSign } from './prompts.ts';
import { signalUnknown, whileAddingPasskey } from './signals.ts';

// These errors can also be the answer to a repeated request whose first try succeeded, so the passkey may be
// registered.
const MAY_BE_REGISTERED = ['unknown_challenge', 'credential_exists', 'not_signed_in'];

const NO_ACCOUNTS = t(
  'This site has no accounts at all. If you had one, keep your passkey and tell the operator: the server may be on the wrong database.',
);

const NOT_IN_DEMO = t(
  'This is a demo with accounts of its own, and that passkey belongs to none of them. Create an account to try it.',
);

/** Whether this tab's last sign-in used a roaming authenticator: a security key, or another device. */
export const roamingSignIn = tabValue<boolean>('roaming sign-in');

/** One try at registering a passkey. It gets `made` once the device has made one. */
export interface Registration {
  made?: { username: string; credentialID: string };
}

/** Whether the account has any of these passkeys. It needs no sign-in, so it works after a lost reply took the cookie. */
export async function hasAnyPasskey(username: string, credentialIDs: string[]): Promise<boolean> {
  const { allowCredentials } = await withChallengeLock(() => tessera.beginSignIn({ username }));
  return allowCredentials.some(({ id }) => credentialIDs.includes(id));
}

export async function isRegistered({ made }: Registration): Promise<boolean> {
  return made !== undefined && hasAnyPasskey(made.username, [made.credentialID]);
}

export function signUp(input: SignUpInput, registration: Registration): Promise<SignedIn> {
  roamingSignIn.set(false);
  return inPlainWords('sign_up', async () => {
    const options = await withChallengeLock(() => tessera.beginSignUp(input));
    return register('sign_up', input.shared ? awayFromHere(options) : options, registration, (response) =>
      tessera.finishCeremony(response),
    );
  });
}

export async function signIn(input: SignInInput): Promise<void> {
  const options = await withChallengeLock(() => tessera.beginSignIn(input));
  await finishSignIn(await promptToSign(options, 'sign_in'));
}

export function finishSignIn(response: AuthenticationResponseJSON): Promise<void> {
  roamingSignIn.set(response.authenticatorAttachment === 'cross-platform');
  return inPlainWords('sign_in', async () => {
    try {
      await tessera.finishCeremony(response);
    } catch (error) {
      if (!hasCode(error, 'unknown_credential')) throw error;
      // Signalling an unknown credential makes the browser delete the passkey. A server that was started on the wrong
      // database, or as a demo, must not cause that.
      const { demo, hasAccounts } = await tessera.getSite();
      if (demo) throw new Error(NOT_IN_DEMO);
      if (!hasAccounts) throw new Error(NO_ACCOUNTS);
      await signalUnknown(response.id);
      throw error;
    }
  });
}

export function addPasskey(wish: PasskeyWish, registration: Registration, isShared: boolean): Promise<void> {
  return inPlainWords('add_passkey', async () => {
    const options = await withReauthentication(() => tessera.beginAddingPasskey(wish));
    await whileAddingPasskey(() =>
      register('add_passkey', isShared ? awayFromHere(options) : options, registration, (response) =>
        withReauthentication(() => tessera.addPasskey(response)),
      ),
    );
  });
}

/** Asks the browser to offer a phone or a security key first, unless the site or a study's arm has a wish of its own. */
function awayFromHere(
  options: PublicKeyCredentialCreationOptionsJSON,
): PublicKeyCredentialCreationOptionsJSON {
  // A site can make every sign-in shared, also one on the very phone that should hold the passkey.
  const isPhone = matchMedia('(pointer: coarse) and (max-width: 600px)').matches;
  // An arm can also wish for no hints at all.
  const hasHints = options.hints?.length || currentSite()?.study?.settings.hints;
  if (isPhone || hasHints || options.authenticatorSelection.authenticatorAttachment) return options;
  return { ...options, hints: ['hybrid', 'security-key'] };
}

/** Runs `act`. If the server demands a recent passkey check, prompts for one and runs `act` again. */
export async function withReauthentication<T>(act: () => Promise<T>): Promise<T> {
  try {
    return await act();
  } catch (error) {
    if (!hasCode(error, 'reauthentication_required')) throw error;
    const response = await promptToSign(await tessera.beginReauthentication(), 'check');
    await inPlainWords('check', () => tessera.reauthenticate(response));
    return act();
  }
}

/**
 * Creates a passkey and sends it to the server. If the server refuses it, the browser is told to delete it, because it
 * would otherwise stay on the device and never work.
 */
async function register<Answer>(
  purpose: CeremonyPurpose,
  options: PublicKeyCredentialCreationOptionsJSON,
  registration: Registration,
  send: (response: RegistrationResponseJSON) => Promise<Answer>,
): Promise<Answer> {
  const response = await promptToCreate(options, purpose);
  registration.made = { username: options.user.name, credentialID: response.id };
  try {
    return await send(response);
  } catch (error) {
    // An error that is not the server's comes from the passkey check. The server asked for that check instead of storing
    // the passkey, so this counts as a refusal too.
    const isRefused =
      !(error instanceof TesseraError) ||
      ([400, 401, 403, 409].includes(error.status) && !MAY_BE_REGISTERED.includes(error.code));
    if (isRefused) await signalUnknown(response.id);
    throw error;
  }
}
