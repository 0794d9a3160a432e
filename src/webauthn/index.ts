export type { AttestationInput, AttestationVerifier, VerifiedStatement } from './attestation/verifier.ts';
export { WebAuthnError, type WebAuthnErrorCode } from './errors.ts';
export type { AuthenticationOptionsInput, RegistrationOptionsInput } from './options.ts';
export { RelyingParty } from './relying-party.ts';
export { inspectResponse, type ResponseSummary } from './response.ts';
export type { AttestationSettings, RelyingPartySettings } from './settings.ts';
export type * from './types.ts';
export type { AuthenticationExpectations, StoredCredential } from './verify-authentication.ts';
export type { RegistrationExpectations } from './verify-registration.ts';
