import type { SecurityEvent } from '../../../../../src/client/index.ts';
import { causeOfCeremony } from '../../../api/refusals/ceremonies.ts';
import { t } from '../../../lib/language/messages.ts';

const TITLES: Record<string, [success: string, failure?: string]> = {
  sign_up: [t('Account created')],
  sign_in: [t('Signed in', { context: 'event' }), t('Sign-in refused')],
  sign_out: [t('Signed out', { context: 'event' })],
  reauthentication: [t('Passkey check passed'), t('Passkey check failed')],
  passkey_added: [t('Passkey added'), t('New passkey refused')],
  passkey_renamed: [t('Passkey renamed')],
  passkey_removed: [t('Passkey removed')],
  session_ended: [t('Sign-in ended')],
  recovery_codes_created: [t('Recovery codes made')],
  recovery_code_issued: [t('Recovery code issued by staff')],
  recovery_code_used: [t('Recovery code used'), t('Recovery refused')],
  account_recovered: [t('Account recovered')],
  app_key_added: [t('iOS app enrolled'), t('iOS app refused')],
  app_key_removed: [t('iOS app dropped')],
  token_created: [t('Token made')],
  token_revoked: [t('Token revoked')],
  webhook_added: [t('Webhook added')],
  webhook_removed: [t('Webhook removed')],
  profile_changed: [t('Profile changed')],
  settings_changed: [t('Settings changed')],
  payment_signed: [t('Payment signed'), t('Payment signature refused')],
  data_exported: [t('Data downloaded')],
  account_suspended: [t('Account suspended by staff')],
  account_restored: [t('Suspension lifted by staff')],
};

const REASONS: Record<string, string> = {
  counter_not_increased: t(
    "The passkey's use counter did not go up, as happens when it has been copied or synced.",
  ),
  backup_eligibility_changed: t('The passkey has changed between synced and device-bound.'),
  authenticator_revoked: t('This model of authenticator has been retired or reported as unsafe.'),
  invalid_signature: t('The signature was not made by this passkey.'),
  user_not_verified: t('No PIN, face or fingerprint was checked, or the passkey was added without one.'),
  origin_mismatch: t('It came from another site.'),
  unknown_challenge: t('It took too long, or was a repeat.'),
  signature_mismatch: t('It was made for another payment.'),
  credential_exists: t('It was already registered.'),
  credential_not_allowed: t('The passkey belongs to another account.'),
  too_many_passkeys: t('The account had as many passkeys as it can hold.'),
  too_many_keys: t('The account had as many app keys as it can hold.'),
  too_many_sign_ins: t('The account had as many sign-ins as it can hold, and this was the oldest.'),
  account_suspended: t('The account was suspended.'),
  account_recovered: t('The account was recovered.'),
  role_lost: t('You no longer had the role that it needed.'),
  gone: t('Its receiver answered that it is gone.'),
  invalid_recovery_code: t('The code was wrong or used.'),
};

function inWords(code: string): string {
  return code.replaceAll('_', ' ').replace(/^./, (letter) => letter.toUpperCase());
}

export function titleOf({ type, outcome }: SecurityEvent): string {
  return (
    TITLES[type]?.[outcome === 'success' ? 0 : 1] ??
    (outcome === 'success' ? inWords(type) : t('{event} failed', { event: inWords(type) }))
  );
}

export function reasonOf({ reason }: SecurityEvent): string | undefined {
  return reason
    ?.split(' ')
    .map((code) => REASONS[code] ?? causeOfCeremony(code) ?? t('Reason: {code}', { code }))
    .join(' ');
}
