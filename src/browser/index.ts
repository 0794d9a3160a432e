export { fromBase64Url, toBase64Url } from './base64url.ts';
export { type Capabilities, capabilities, isSupported } from './capabilities.ts';
export { type CreateSettings, createPasskey, type GetSettings, getPasskey } from './ceremonies.ts';
export { PasskeyError, type PasskeyErrorCode } from './errors.ts';
export { type CeremonySettings, cancelCeremony } from './pending.ts';
export { type CeremonyPurpose, explainRefusal } from './refusals.ts';
export {
  signalAllAcceptedCredentials,
  signalCurrentUserDetails,
  signalUnknownCredential,
} from './signals.ts';
export type * from './types.ts';
