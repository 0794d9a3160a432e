export { ALGORITHM_NAMES, SUPPORTED_ALGORITHM_IDS } from './algorithms.ts';
export { AppAttest } from './app-attest/app-attest.ts';
export type * from './app-attest/types.ts';
export { BUILT_IN_ROOTS } from './attestation/formats.ts';
export type { AttestationSettings } from './attestation/policy.ts';
export type { AttestationInput, AttestationVerifier, VerifiedStatement } from './attestation/verifier.ts';
export { decodeResponse } from './decode/response.ts';
export type * from './decode/types.ts';
export { WebAuthnError, type WebAuthnErrorCode } from './errors.ts';
export type {
  AuthenticationExtensionResults,
  AuthenticationExtensions,
  CredentialProtectionPolicy,
  PrfValues,
  RegistrationExtensionResults,
  RegistrationExtensions,
} from './extensions/types.ts';
export type { DownloadCache, RefreshSettings } from './feeds/settings.ts';
export type { FeedStatus } from './feeds/types.ts';
export type { LocalStatement } from './metadata/local-statements.ts';
export { Metadata, type MetadataSettings } from './metadata/metadata.ts';
export type * from './metadata/types.ts';
export type { AuthenticationOptionsInput, RegistrationOptionsInput } from './options.ts';
export { RelyingParty } from './relying-party.ts';
export { inspectResponse, type ResponseSummary } from './response.ts';
export {
  RevocationLists,
  type RevocationListsSettings,
  type RevocationServer,
} from './revocation/revocation-lists.ts';
export type { RelyingPartySettings } from './settings.ts';
export type * from './types.ts';
export type { AuthenticationExpectations, StoredCredential } from './verify-authentication.ts';
export type { RegistrationExpectations } from './verify-registration.ts';
