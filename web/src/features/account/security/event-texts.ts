import { explainRefusal } from '../../../../../src/browser/index.ts';
import type { SecurityEvent } from '../../../../../src/client/index.ts';

const TITLES: Record<string, [success: string, failure?: string]> = {
  sign_up: ['Account created'],
  sign_in: ['Signed in', 'Sign-in refused'],
  sign_out: ['Signed out'],
  reauthentication: ['Passkey check passed', 'Passkey check failed'],
  passkey_added: ['Passkey added', 'New passkey refused'],
  passkey_renamed: ['Passkey renamed'],
  passkey_removed: ['Passkey removed'],
  session_ended: ['Sign-in ended'],
  recovery_codes_created: ['Recovery codes made'],
  recovery_code_issued: ['Recovery code issued by staff'],
  recovery_code_used: ['Recovery code used', 'Recovery refused'],
  account_recovered: ['Account recovered'],
  app_key_added: ['iOS app enrolled', 'iOS app refused'],
  app_key_removed: ['iOS app dropped'],
  token_created: ['Token made'],
  token_revoked: ['Token revoked'],
  profile_changed: ['Profile changed'],
  settings_changed: ['Settings changed'],
  payment_signed: ['Payment signed', 'Payment signature refused'],
  data_exported: ['Data downloaded'],
  account_suspended: ['Account suspended by staff'],
  account_restored: ['Suspension lifted by staff'],
};

const REASONS: Record<string, string> = {
  counter_not_increased:
    "The passkey's use counter did not go up, as happens when it has been copied or synced.",
  backup_eligibility_changed: 'The passkey has changed between synced and device-bound.',
  authenticator_revoked: 'This model of authenticator has been retired or reported as unsafe.',
  invalid_signature: 'The signature was not made by this passkey.',
  user_not_verified: 'No PIN, face or fingerprint was checked, or the passkey was added without one.',
  origin_mismatch: 'It came from another site.',
  unknown_challenge: 'It took too long, or was a repeat.',
  signature_mismatch: 'It was made for another payment.',
  credential_exists: 'It was already registered.',
  credential_not_allowed: 'The passkey belongs to another account.',
  too_many_passkeys: 'The account had as many passkeys as it can hold.',
  too_many_keys: 'The account had as many app keys as it can hold.',
  too_many_sign_ins: 'The account had as many sign-ins as it can hold, and this was the oldest.',
  account_suspended: 'The account was suspended.',
  account_recovered: 'The account was recovered.',
  role_lost: 'You were no longer an organiser.',
  invalid_recovery_code: 'The code was wrong or used.',
};

function inWords(code: string): string {
  return code.replaceAll('_', ' ').replace(/^./, (letter) => letter.toUpperCase());
}

/** The first sentence of an explanation gives the cause. The rest is advice for the moment of the refusal. */
const causeOfRefusal = (code: string): string | undefined =>
  explainRefusal(code, 'sign_in')?.replace(/(?<=\.) .*/, '');

export function titleOf({ type, outcome }: SecurityEvent): string {
  return (
    TITLES[type]?.[outcome === 'success' ? 0 : 1] ??
    `${inWords(type)}${outcome === 'success' ? '' : ' failed'}`
  );
}

export function reasonOf({ reason }: SecurityEvent): string | undefined {
  return reason
    ?.split(' ')
    .map((code) => REASONS[code] ?? causeOfRefusal(code) ?? `${inWords(code)}.`)
    .join(' ');
}
