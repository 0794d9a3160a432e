// Why a passkey was refused. This is the translatable twin of the browser module's `explainRefusal`, which has no
// catalogue, and a test keeps their English the same.
import type { CeremonyPurpose, PasskeyErrorCode } from '../../../../src/browser/index.ts';
import { t } from '../../lib/language/messages.ts';

const USE_ANOTHER: Record<CeremonyPurpose, string> = {
  sign_up: t('Use another device, key or password manager.'),
  add_passkey: t('Use another device, key or password manager.'),
  sign_in: t('Use another passkey, or a recovery code.'),
  check: t('Use another passkey. If you have none, sign out and use a recovery code.'),
  signing: t('Use another passkey, or add one in your account.'),
};

const NOT_MADE = t(
  'The passkey prompt was closed, or the device lacks a screen lock, or the security key lacks a PIN or is full. Set one up and try again, or pick another device in the prompt.',
);
const NOT_LOCKED = t(
  'This device or key did not check a PIN, face or fingerprint, and this site needs that. Give it a screen lock or PIN, and try again.',
);
const TOO_OLD = t('This browser cannot do what the site asks of a passkey. Update it, or use another.');

const BY_PURPOSE: Record<string, Partial<Record<CeremonyPurpose, string>>> = {
  not_allowed: {
    sign_up: `${t('No account was made.')} ${NOT_MADE}`,
    add_passkey: `${t('No passkey was added.')} ${NOT_MADE}`,
    sign_in: t(
      'The passkey prompt was closed, or this device has no passkey for this site. A security key may need its PIN set, or your username typed first. Try again, pick another device in the prompt, or use a recovery code.',
    ),
    check: t(
      'This needs a passkey check. The passkey prompt was closed, or none of your passkeys is on this device, or your key has no PIN. Try again, or pick another device in the prompt.',
    ),
    signing: t(
      'Signing needs a passkey with a PIN, face or fingerprint. The passkey prompt was closed, or your key has no PIN, or none of your passkeys is on this device. Try again, or add a passkey that has a PIN in your account.',
    ),
  },
  already_registered: {
    add_passkey: t('This device or key already has a passkey for your account. To add one, use another.'),
  },
  credential_exists: {
    sign_up: t('This passkey is already registered here. Sign in with it, or use another device.'),
    add_passkey: t('This passkey is already registered here. To add one, use another device or key.'),
  },
  options_unsupported: { sign_in: TOO_OLD, check: TOO_OLD, signing: TOO_OLD },
  user_not_verified: { sign_up: NOT_LOCKED, add_passkey: NOT_LOCKED },
  credential_not_allowed: {
    sign_in: t(
      "This passkey belongs to another account. Correct or clear the username, or pick that account's passkey.",
    ),
  },
};

interface Cause {
  codes: string[];
  cause: string;
  more?: string;
  /** Without one, the remedy is another passkey. */
  remedy?: string;
}

const CAUSES: Cause[] = [
  {
    codes: ['user_not_present'],
    cause: t('The device or key answered without being touched.'),
    remedy: t('Try again, and touch it when it asks.'),
  },
  {
    codes: ['unknown_challenge'],
    cause: t('That took too long, or cookies are blocked.'),
    remedy: t('Try again.'),
  },
  {
    codes: ['origin_mismatch', 'cross_origin_not_allowed', 'top_origin_mismatch', 'rp_id_mismatch'],
    cause: t('The passkey was used at an address that this site does not accept.'),
    remedy: t(
      "Open the site at its usual address, in a tab of its own. If that fails, tell the site's operator.",
    ),
  },
  {
    codes: [
      'invalid_settings',
      'invalid_argument',
      'invalid_options',
      'invalid_metadata',
      'invalid_revocation_list',
      'older_than_current',
      'download_failed',
      'cache_failed',
    ],
    cause: t('This site could not check the passkey.'),
    remedy: t("Try again later, or tell the site's operator."),
  },
  {
    codes: ['user_not_verified'],
    cause: t(
      'This passkey checked no PIN, face or fingerprint, or was added without a PIN, so it cannot confirm that it is you.',
    ),
  },
  {
    codes: ['counter_not_increased'],
    cause: t(
      'This passkey seems to be a copy, or to have been restored from a backup: it counts fewer uses than this site has seen.',
    ),
    more: t('If you did not copy it, remove it from your account.'),
  },
  {
    codes: ['unknown_credential'],
    cause: t('This passkey belongs to no account here.'),
    more: t('It may have been removed.', { context: 'passkey' }),
  },
  { codes: ['credential_not_allowed'], cause: t('This passkey belongs to another account.') },
  {
    codes: ['backup_eligibility_changed'],
    cause: t(
      'This passkey has moved between one device and a synced password manager, which this site does not allow.',
    ),
  },
  {
    codes: ['invalid_signature', 'user_handle_mismatch'],
    cause: t('This passkey does not match the one that this site has stored.'),
    more: t('It may be damaged.', { context: 'passkey' }),
  },
  {
    codes: ['authenticator_revoked', 'certificate_revoked'],
    cause: t('This model of device or key has been retired, or reported as unsafe.'),
  },
  {
    codes: [
      'untrusted_attestation',
      'authenticator_not_allowed',
      'format_not_allowed',
      'unsupported_format',
      'algorithm_not_allowed',
      'unsupported_algorithm',
    ],
    cause: t('This site accepts only certain kinds of passkey, and this is not one.'),
    more: t("The site's operator knows which.", { context: 'kinds of passkey' }),
  },
  {
    codes: ['invalid_attestation', 'invalid_certificate'],
    cause: t('This device or key could not prove what model it is.'),
  },
  {
    codes: [
      'malformed_response',
      'malformed_client_data',
      'malformed_authenticator_data',
      'malformed_attestation',
      'type_mismatch',
      'challenge_mismatch',
      'payment_mismatch',
      'invalid_backup_flags',
      'invalid_public_key',
      'credential_id_too_long',
      'credential_id_mismatch',
    ],
    cause: t('The browser or password manager gave an answer that this site cannot use.'),
    more: t('Updating it may help.', { context: 'browser or password manager' }),
  },
  {
    codes: ['unknown'],
    cause: t(
      'The browser or password manager failed, and did not say why. Unlocking or restarting it may help.',
    ),
  },
];

const findCause = (code: string): Cause | undefined => CAUSES.find(({ codes }) => codes.includes(code));

/** Without the advice, which is only for the moment of the refusal. */
export const causeOfCeremony = (code: string): string | undefined => findCause(code)?.cause;

/** Gives nothing for a code that is not about a passkey, or whose wording is the same in every ceremony. */
export function explainCeremony(code: string, purpose: CeremonyPurpose): string | undefined {
  const found = findCause(code);
  const sentences = found && [found.cause, found.more, found.remedy ?? USE_ANOTHER[purpose]];
  return BY_PURPOSE[code]?.[purpose] ?? sentences?.filter(Boolean).join(' ');
}

/** The browser's errors, apart from any ceremony. */
export const PROMPT_PROBLEMS: Record<PasskeyErrorCode, string> = {
  unsupported: t(
    'This browser does not support passkeys. Open this page in a current Safari, Chrome, Edge or Firefox, and not inside another app.',
  ),
  insecure_context: t('Passkeys work only over https, or at localhost.'),
  invalid_options: t("The browser refused the site's passkey options."),
  wrong_domain: t(
    'The browser refuses passkeys at this address. Open the site at its usual https address, or tell its operator.',
  ),
  aborted: t('The passkey prompt was interrupted. Try again.'),
  not_allowed: t('The passkey prompt was closed. Try again, or pick another device in the prompt.'),
  timed_out: t(
    'The passkey prompt timed out. Try again, with your device or key at hand. If no prompt appears, unlock your password manager or turn off its extension.',
  ),
  busy: t('Another passkey prompt seems to be open. Close it or reload the page, and try again.'),
  already_registered: t(
    'This device or key already has a passkey for your account. Sign in with it, or use another device.',
  ),
  authenticator_unsuitable: t(
    'This device cannot store a passkey, or cannot confirm that it is you. Set up a screen lock or PIN, or use another device.',
  ),
  options_unsupported: t(
    'This device cannot make a kind of passkey that the site accepts. Try another device.',
  ),
  invalid_credential: t(
    "The passkey's answer is incomplete. If a password manager gave it, update that or pick another device in the prompt.",
  ),
  unknown: t(
    'The browser or password manager failed, and did not say why. Unlocking or restarting it may help.',
  ),
};
