import {
  type AuthenticationResult,
  type DecodedResponse,
  type RegistrationResult,
  RelyingParty,
  type RelyingPartySettings,
  WebAuthnError,
  type WebAuthnErrorCode,
} from '../../../../src/webauthn/index.ts';

export type Verdict =
  | { outcome: 'passed'; result: RegistrationResult | AuthenticationResult }
  | { outcome: 'refused'; code: WebAuthnErrorCode; message: string }
  /** Verification could not decide, because an expectation is invalid or an input such as the public key is missing. */
  | { outcome: 'unjudged'; code?: WebAuthnErrorCode; message: string };

export interface Report {
  decoded: DecodedResponse;
  verdict: Verdict;
  /**
   * The names of the expectations that were not given. The response's own values stood in, so they were not checked.
   */
  unchecked: string[];
  /** Why a real server may refuse what passed here. */
  cautions: string[];
  notes: string[];
}

export async function verdictOf(
  verify: () => Promise<RegistrationResult | AuthenticationResult>,
): Promise<Verdict> {
  try {
    return { outcome: 'passed', result: await verify() };
  } catch (error) {
    if (!(error instanceof WebAuthnError)) throw error;
    const { code, message } = error;
    const isSettingsError = code === 'invalid_settings' || code === 'invalid_argument';
    return isSettingsError ? { outcome: 'unjudged', code, message } : { outcome: 'refused', code, message };
  }
}

/** The RP ID and the origin that a ceremony runs with. */
export interface Place {
  rpId: string;
  origin: string;
}

function hostOf(origin: string): string {
  return URL.canParse(origin) ? new URL(origin).hostname : '';
}

export function isRelatedOrigin({ rpId, origin }: Place): boolean {
  const host = hostOf(origin);
  return host !== '' && !`.${host}`.endsWith(`.${rpId}`);
}

export function relyingPartyAt(place: Place, settings: Partial<RelyingPartySettings> = {}): RelyingParty {
  return new RelyingParty({
    id: place.rpId,
    name: 'Tessera passkey debugger',
    origins: [place.origin],
    relatedOrigins: isRelatedOrigin(place) ? [place.origin] : [],
    ...settings,
  });
}
