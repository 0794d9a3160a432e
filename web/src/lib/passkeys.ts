import { browserSupportsWebAuthn, startAuthentication, startRegistration } from '@simplewebauthn/browser';
import {
  type AuthenticationResponseJSON,
  type RegistrationResponseJSON,
  type SignUpInput,
  TesseraError,
} from '../../../src/client/index.ts';
import { oneAtATime, reloadSession, tessera } from './api.ts';

const BROWSER_PROBLEMS: Record<string, string> = {
  NotAllowedError:
    'The passkey prompt was closed or found no passkey to use. Check the username and try again.',
  AbortError: 'The passkey prompt was interrupted. Try again.',
  InvalidStateError: 'This device already has a passkey for that account. Sign in instead.',
  ConstraintError:
    'This device cannot confirm that it is you. Set up a screen lock or PIN, or use another device.',
  NotSupportedError: 'This device cannot make a kind of passkey that Tessera accepts. Try another device.',
  SecurityError: "The browser refuses passkeys at this address. Tell the site's operator.",
};

export async function signUp(input: SignUpInput): Promise<void> {
  const optionsJSON = await oneAtATime(() => tessera.beginSignUp(input));
  await finish(await startRegistration({ optionsJSON }));
}

export async function signIn(username: string): Promise<void> {
  const optionsJSON = await oneAtATime(() => tessera.beginSignIn({ username }));
  await finish(await startAuthentication({ optionsJSON }));
}

export async function finish(response: RegistrationResponseJSON | AuthenticationResponseJSON): Promise<void> {
  await tessera.finishCeremony(response);
  await reloadSession();
}

export function describePasskeyProblem(error: Error): string {
  if (error instanceof TesseraError) {
    if (error.code === 'unknown_challenge') return 'That took too long, or cookies are blocked. Try again.';
    return error.code === 'username_taken'
      ? `${error.message} If it is yours, sign in instead.`
      : error.message;
  }
  if (!browserSupportsWebAuthn()) return 'This browser does not support passkeys. Try a current one.';
  return BROWSER_PROBLEMS[error.name] ?? `The passkey did not work: ${error.message}`;
}
