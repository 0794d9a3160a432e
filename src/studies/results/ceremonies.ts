// One participant's prompts and verdicts as the rows of `ceremonies`.
import type { PromptEvent } from '../recording/schemas.ts';
import { flagOrNull, isoTimeOrNull } from './cells.ts';
import type { Row } from './columns.ts';
import { type Pair, type Prompt, pairUp, type Verdict } from './pairing.ts';

type CeremonyRow = Row<'ceremonies'>;
export type Who = Pick<CeremonyRow, 'participant' | 'arm'>;

const isPasskeyRefused = (verdict?: Verdict): boolean =>
  Boolean(verdict?.refusal && !verdict.is_passkey_sound);

export function ceremonyRows(
  who: Who,
  prompts: readonly Prompt[],
  verdicts: readonly Verdict[],
): CeremonyRow[] {
  const failuresInARow = new Map<string, number>();
  return pairUp(prompts, verdicts).map((pair, place) => {
    const { prompt, verdict } = pair;
    // The server knows best what its challenge was for.
    const ceremony = (verdict ?? prompt)?.ceremony as CeremonyRow['ceremony'];
    const { outcome, durationMs } = endingOf(pair);
    const succeeded = outcome === 'success' && !isPasskeyRefused(verdict);
    const attempt = (failuresInARow.get(ceremony) ?? 0) + 1;
    failuresInARow.set(ceremony, succeeded ? 0 : attempt);
    const capabilities: NonNullable<PromptEvent['capabilities']> = JSON.parse(prompt?.capabilities ?? '{}');
    return {
      participant: who.participant,
      arm: who.arm,
      number: place + 1,
      ceremony,
      attempt,
      method: (prompt?.method ?? null) as CeremonyRow['method'],
      outcome,
      succeeded,
      durationMs,
      shownAt: isoTimeOrNull(prompt?.shown_at_ms),
      errorName: prompt?.error_name ?? null,
      reported: prompt !== undefined,
      verdict: verdict ? (isPasskeyRefused(verdict) ? 'refused' : 'accepted') : null,
      refusal: verdict?.refusal ?? null,
      answeredAt: isoTimeOrNull(verdict?.answered_at_ms),
      serverDurationMs: verdict?.duration_ms ?? null,
      provider: verdict?.provider ?? null,
      attachment: (verdict?.attachment ?? null) as CeremonyRow['attachment'],
      synced: flagOrNull(verdict?.is_synced),
      userVerified: flagOrNull(verdict?.is_user_verified),
      device: prompt?.device ?? verdict?.device ?? null,
      webauthn: capabilities.webauthn ?? null,
      conditionalGet: capabilities.conditionalGet ?? null,
      userVerifyingPlatformAuthenticator: capabilities.userVerifyingPlatformAuthenticator ?? null,
      hybridTransport: capabilities.hybridTransport ?? null,
      passkeyPlatformAuthenticator: capabilities.passkeyPlatformAuthenticator ?? null,
    };
  });
}

/** The web app says `abandoned` as a prompt opens. If an answer came all the same, only its later report was lost. */
function endingOf({ prompt, verdict }: Pair): Pick<CeremonyRow, 'outcome' | 'durationMs'> {
  if (!prompt || (verdict && prompt.outcome === 'abandoned'))
    return { outcome: isPasskeyRefused(verdict) ? 'error' : 'success', durationMs: null };
  return { outcome: prompt.outcome as CeremonyRow['outcome'], durationMs: prompt.duration_ms };
}
