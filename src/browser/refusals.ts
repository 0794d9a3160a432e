// What to tell a person whose passkey was refused, by their browser or by the server. The WebAuthn library's own messages
// are for programmers, and the same code has different causes and remedies in each ceremony.

/** What the person was doing. `check` is a fresh passkey check, and `signing` is signing a payment. */
export type CeremonyPurpose = 'sign_up' | 'sign_in' | 'check' | 'signing' | 'add_passkey';

type Explanation = string | Partial<Record<CeremonyPurpose, string>>;

const USE_ANOTHER: Record<CeremonyPurpose, string> = {
  sign_up: 'Use another device, key or password manager.',
  add_passkey: 'Use another device, key or password manager.',
  sign_in: 'Use another passkey, or a recovery code.',
  check: 'Use another passkey. If you have none, sign out and use a recovery code.',
  signing: 'Use another passkey, or add one in your account.',
};

const NOT_MADE =
  'The passkey prompt was closed, or the device lacks a screen lock, or the security key lacks a PIN or is full. ' +
  'Set one up and try again, or pick another device in the prompt.';
const NOT_LOCKED =
  'This device or key did not check a PIN, face or fingerprint, and this site needs that. ' +
  'Give it a screen lock or PIN, and try again.';
const TOO_OLD = 'This browser cannot do what the site asks of a passkey. Update it, or use another.';

/** These say all that there is to do. */
const WITH_OWN_REMEDY: Record<string, Explanation> = {
  // Browsers give this one error for all of these causes.
  not_allowed: {
    sign_up: `No account was made. ${NOT_MADE}`,
    add_passkey: `No passkey was added. ${NOT_MADE}`,
    sign_in:
      'The passkey prompt was closed, or this device has no passkey for this site. A security key may need its PIN set, or ' +
      'your username typed first. Try again, pick another device in the prompt, or use a recovery code.',
    check:
      'This needs a passkey check. The passkey prompt was closed, or none of your passkeys is on this device, or your key ' +
      'has no PIN. Try again, or pick another device in the prompt.',
    signing:
      'Signing needs a passkey with a PIN, face or fingerprint. The passkey prompt was closed, or your key has no PIN, or ' +
      'none of your passkeys is on this device. Try again, or add a passkey that has a PIN in your account.',
  },
  already_registered: {
    add_passkey: 'This device or key already has a passkey for your account. To add one, use another.',
  },
  credential_exists: {
    sign_up: 'This passkey is already registered here. Sign in with it, or use another device.',
    add_passkey: 'This passkey is already registered here. To add one, use another device or key.',
  },
  options_unsupported: { sign_in: TOO_OLD, check: TOO_OLD, signing: TOO_OLD },
  user_not_verified: { sign_up: NOT_LOCKED, add_passkey: NOT_LOCKED },
  user_not_present: 'The device or key answered without being touched. Try again, and touch it when it asks.',
  unknown_challenge: 'That took too long, or cookies are blocked. Try again.',
  credential_not_allowed: {
    sign_in:
      "This passkey belongs to another account. Correct or clear the username, or pick that account's passkey.",
  },
  ...sharing(
    "The passkey was used at an address that this site does not accept. Open the site at its usual address, in a tab of its own. If that fails, tell the site's operator.",
    ['origin_mismatch', 'cross_origin_not_allowed', 'top_origin_mismatch', 'rp_id_mismatch'],
  ),
  ...sharing("This site could not check the passkey. Try again later, or tell the site's operator.", [
    'invalid_settings',
    'invalid_argument',
    'invalid_options',
    'invalid_metadata',
    'invalid_revocation_list',
    'older_than_current',
    'download_failed',
    'cache_failed',
  ]),
};

/** The remedy for each of these is another passkey. */
const CAUSES: Record<string, string> = {
  user_not_verified:
    'This passkey checked no PIN, face or fingerprint, or was added without a PIN, so it cannot confirm that it is you.',
  counter_not_increased:
    'This passkey seems to be a copy, or to have been restored from a backup: it counts fewer uses than this site has seen. ' +
    'If you did not copy it, remove it from your account.',
  unknown_credential: 'This passkey belongs to no account here. It may have been removed.',
  credential_not_allowed: 'This passkey belongs to another account.',
  backup_eligibility_changed:
    'This passkey has moved between one device and a synced password manager, which this site does not allow.',
  ...sharing('This passkey does not match the one that this site has stored. It may be damaged.', [
    'invalid_signature',
    'user_handle_mismatch',
  ]),
  ...sharing('This model of device or key has been retired, or reported as unsafe.', [
    'authenticator_revoked',
    'certificate_revoked',
  ]),
  ...sharing(
    "This site accepts only certain kinds of passkey, and this is not one. The site's operator knows which.",
    [
      'untrusted_attestation',
      'authenticator_not_allowed',
      'format_not_allowed',
      'unsupported_format',
      'algorithm_not_allowed',
      'unsupported_algorithm',
    ],
  ),
  ...sharing('This device or key could not prove what model it is.', [
    'invalid_attestation',
    'invalid_certificate',
  ]),
  ...sharing(
    'The browser or password manager gave an answer that this site cannot use. Updating it may help.',
    [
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
  ),
  unknown:
    'The browser or password manager failed, and did not say why. Unlocking or restarting it may help.',
};

function sharing(text: string, codes: string[]): Record<string, string> {
  return Object.fromEntries(codes.map((code) => [code, text]));
}

/**
 * The likely cause of a refusal and a way on, in plain English. It gives nothing for a code whose error already has such a
 * message, or that is not about a passkey.
 *
 * @param code Of a `PasskeyError`, of a `WebAuthnError`, or of the server's answer to a ceremony.
 * @example
 * show(explainRefusal(error.code, 'sign_in') ?? error.message);
 */
export function explainRefusal(code: string, purpose: CeremonyPurpose): string | undefined {
  const explanation = WITH_OWN_REMEDY[code];
  const whole = typeof explanation === 'string' ? explanation : explanation?.[purpose];
  const cause = CAUSES[code];
  return whole ?? (typeof cause === 'string' ? `${cause} ${USE_ANOTHER[purpose]}` : undefined);
}
