// Records what the server made of a passkey's answer.
import type { Answer } from '../../accounts/ceremonies/study-hooks.ts';
import { providerOf } from '../../accounts/passkeys/providers.ts';
import type { EventFacts } from '../../accounts/security-log.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { readAttestationObject } from '../../webauthn/attestation/attestation-object.ts';
import { formatAaguid, parseAuthenticatorData } from '../../webauthn/authenticator-data.ts';
import { type Metadata, WebAuthnError } from '../../webauthn/index.ts';
import { readBytes } from '../../webauthn/response.ts';
import { hashOfChallenge, roomIn } from './rows.ts';

/** What can still be wrong with a passkey or its answer after verification. Any other refusal then is about the call. */
const LATE_FAULTS = ['unknown_challenge', 'unknown_credential', 'credential_exists', 'user_not_verified'];

const isRefusedThoughSound = ({ refusal, isVerified }: Answer): boolean =>
  refusal !== null && isVerified === true && !LATE_FAULTS.includes(refusal);

const toFlag = (value: boolean | null | undefined) => (typeof value === 'boolean' ? Number(value) : null);

/** A challenge has one verdict. Only an acceptance replaces a refusal, so a replay adds nothing. Call it with the lock. */
export async function recordVerdict(
  { queries, insertRows }: DatabaseTransaction,
  participantId: number,
  answer: Answer,
  metadata: Metadata | undefined,
): Promise<void> {
  const key = {
    participant_id: participantId,
    challenge_hash: hashOfChallenge(answer.envelope.clientData.challenge),
  };
  const earlier = await queries
    .selectFrom('study_verdicts')
    .select(['id', 'refusal'])
    .where((eb) => eb.and(key))
    .executeTakeFirst();
  const verdict = toVerdict(answer, metadata);
  if (!earlier) {
    const takeRoom = await roomIn(queries, 'study_verdicts', [participantId]);
    if (takeRoom(participantId)) await insertRows('study_verdicts', [{ ...key, ...verdict }]);
  } else if (earlier.refusal !== null && answer.refusal === null)
    await queries.updateTable('study_verdicts').set(verdict).where('id', '=', earlier.id).execute();
}

function toVerdict(answer: Answer, metadata: Metadata | undefined) {
  const facts = answer.facts.aaguid
    ? answer.facts
    : { ...claimsOfNewPasskey(answer, metadata), ...answer.facts };
  return {
    ceremony: answer.type,
    refusal: answer.refusal,
    is_passkey_sound: isRefusedThoughSound(answer) ? (1 as const) : null,
    attachment: facts.attachment ?? null,
    is_synced: toFlag(facts.backedUp),
    is_user_verified: toFlag(facts.userVerified),
    answered_at_ms: answer.receivedAtMs,
    duration_ms: facts.durationMs ?? null,
    provider: facts.provider ?? null,
    device: answer.caller.device,
  };
}

/** Verification stops at the first fault, and a lab needs to know which providers' passkeys were refused. */
function claimsOfNewPasskey({ envelope }: Answer, metadata: Metadata | undefined): EventFacts {
  try {
    const attestation = readAttestationObject(
      readBytes(envelope.fields.attestationObject, 'attestationObject'),
    );
    const { credential, backedUp, userVerified } = parseAuthenticatorData(attestation.authenticatorData);
    return {
      provider: credential && providerOf(formatAaguid(credential.aaguid), metadata),
      backedUp,
      userVerified,
    };
  } catch (error) {
    if (error instanceof WebAuthnError) return {};
    throw error;
  }
}
