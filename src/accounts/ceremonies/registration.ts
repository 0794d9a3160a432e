// Creation options, verification and storage of a new passkey. Shared by signing up and adding a passkey.
import { nowSeconds } from '../../base/time.ts';
import type {
  AuthenticatorAttachment,
  PublicKeyCredentialCreationOptionsJSON,
  RegistrationOptionsInput,
  RegistrationResult,
} from '../../webauthn/index.ts';
import type { Accounts, LiveSettings } from '../accounts.ts';
import { providerOf } from '../passkeys/providers.ts';
import { credentialExists } from '../refusals.ts';
import type { PasskeyRecord } from '../store/records.ts';
import { DuplicateRecordError, type Records } from '../store/store.ts';
import type { Ceremony } from './ceremony.ts';

/** The library's verdict on a new passkey, and whether the passkey works without a username. */
export interface Registration extends RegistrationResult {
  discoverable?: boolean | null;
}

/** @param requested The attachment that the client asks for. The operator's setting, if there is one, overrides it. */
export function creationOptions(
  { relyingParty, settings }: Accounts,
  { rpName }: LiveSettings,
  input: Pick<RegistrationOptionsInput, 'user' | 'excludeCredentials'>,
  requested?: AuthenticatorAttachment,
): PublicKeyCredentialCreationOptionsJSON {
  const { authenticatorAttachment = requested, residentKey, userVerification } = settings;
  const options = relyingParty.registrationOptions({
    ...input,
    timeout: settings.ceremonyTimeoutSeconds * 1000,
    extensions: { credProps: true, ...settings.registrationExtensions },
    authenticatorSelection: { authenticatorAttachment, residentKey, userVerification },
    // Browsers let hints override the attachment, so the hints are left out when the client's request applies.
    hints: requested && requested === authenticatorAttachment ? undefined : settings.hints,
  });
  return { ...options, rp: { ...options.rp, name: rpName ?? options.rp.name } };
}

export async function verifyRegistration(
  { relyingParty, metadata, settings }: Accounts,
  ceremony: Ceremony,
  response: unknown,
  challenge: string,
): Promise<Registration> {
  const { userVerification } = settings;
  const registration = await relyingParty.verifyRegistration(response, { challenge, userVerification });
  ceremony.findings.isVerified = true;
  const { aaguid, backedUp } = registration.credential;
  ceremony.learn({
    aaguid,
    provider: providerOf(aaguid, metadata),
    backedUp,
    userVerified: registration.userVerified,
  });
  // A client that is asked for a discoverable passkey must make one or fail, whether or not it reports on it.
  const assumed = settings.residentKey === 'required' ? true : null;
  return { ...registration, discoverable: registration.extensions?.credProps?.rk ?? assumed };
}

export async function insertPasskey(
  records: Records,
  userId: number,
  {
    credential: { id: credentialId, ...credential },
    attestation,
    attachment,
    discoverable = null,
  }: Registration,
  name: string | null = null,
): Promise<PasskeyRecord> {
  const now = nowSeconds();
  const passkey = {
    ...credential,
    userId,
    credentialId,
    attestationFormat: attestation.format,
    attestationType: attestation.type,
    attachment,
    discoverable,
    name,
    createdAt: now,
    updatedAt: now,
    lastUsedAt: now,
  };
  try {
    return { ...passkey, id: await records.insert('passkeys', passkey) };
  } catch (error) {
    throw error instanceof DuplicateRecordError ? credentialExists() : error;
  }
}
