import {
  expectObject,
  expectOnly,
  REQUIREMENTS,
  readBytesArgument,
  readChoice,
  readList,
  readText,
} from './arguments.ts';
import { randomBytes } from './crypto.ts';
import { toBase64Url } from './encoding.ts';
import { unexpected } from './errors.ts';
import { type Settings, userVerificationFor } from './settings.ts';
import type {
  AuthenticatorAttachment,
  CredentialReference,
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialDescriptorJSON,
  PublicKeyCredentialRequestOptionsJSON,
  ResidentKey,
  UserVerification,
} from './types.ts';

const RANDOM_BYTES = 32;
const MIN_CHALLENGE_BYTES = 16;
const MAX_USER_ID_BYTES = 64;
const DEFAULT_TIMEOUT_MS = 300_000;

interface CeremonyInput {
  /** 16 bytes or more. Default: 32 random bytes. */
  challenge?: string;
  /** In milliseconds, under the specification's name. Default: five minutes. */
  timeout?: number;
}

export interface RegistrationOptionsInput extends CeremonyInput {
  /** `id` is the user handle: up to 64 bytes that say nothing about the person. Default: 32 random bytes. */
  user: { id?: string; name: string; displayName?: string };
  excludeCredentials?: readonly CredentialReference[];
  authenticatorSelection?: {
    authenticatorAttachment?: AuthenticatorAttachment;
    /** Default `preferred`. */
    residentKey?: ResidentKey;
    userVerification?: UserVerification;
  };
}

export interface AuthenticationOptionsInput extends CeremonyInput {
  /** Leave it out to let the person pick any discoverable passkey. */
  allowCredentials?: readonly CredentialReference[];
  userVerification?: UserVerification;
}

export function registrationOptions(
  settings: Settings,
  input: RegistrationOptionsInput,
): PublicKeyCredentialCreationOptionsJSON {
  expectOnly(
    input,
    ['user', 'challenge', 'timeout', 'excludeCredentials', 'authenticatorSelection'],
    'the options',
  );
  const selection = input.authenticatorSelection ?? {};
  expectOnly(
    selection,
    ['authenticatorAttachment', 'residentKey', 'userVerification'],
    'authenticatorSelection',
  );
  const { authenticatorAttachment, residentKey = 'preferred', userVerification } = selection;
  readChoice(authenticatorAttachment, ['platform', 'cross-platform', undefined], 'authenticatorAttachment');
  return {
    rp: { id: settings.id, name: settings.name },
    user: readUser(input.user),
    ...readCeremony(input),
    pubKeyCredParams: settings.algorithms.map((alg) => ({ type: 'public-key', alg })),
    excludeCredentials: readDescriptors(input.excludeCredentials, 'excludeCredentials'),
    authenticatorSelection: {
      ...(authenticatorAttachment && { authenticatorAttachment }),
      residentKey: readChoice(residentKey, REQUIREMENTS, 'residentKey'),
      requireResidentKey: residentKey === 'required',
      userVerification: userVerificationFor(settings, userVerification),
    },
    attestation: settings.attestation.conveyance,
  };
}

export function authenticationOptions(
  settings: Settings,
  input: AuthenticationOptionsInput,
): PublicKeyCredentialRequestOptionsJSON {
  expectOnly(input, ['challenge', 'timeout', 'allowCredentials', 'userVerification'], 'the options');
  return {
    rpId: settings.id,
    ...readCeremony(input),
    allowCredentials: readDescriptors(input.allowCredentials, 'allowCredentials'),
    userVerification: userVerificationFor(settings, input.userVerification),
  };
}

function readCeremony({ challenge, timeout = DEFAULT_TIMEOUT_MS }: CeremonyInput): Required<CeremonyInput> {
  const bytes =
    challenge === undefined ? randomBytes(RANDOM_BYTES) : readBytesArgument(challenge, 'challenge');
  if (bytes.length < MIN_CHALLENGE_BYTES) {
    throw unexpected('invalid_argument', `a challenge of ${MIN_CHALLENGE_BYTES} bytes or more`, bytes);
  }
  if (!Number.isInteger(timeout) || timeout <= 0) {
    throw unexpected('invalid_argument', 'timeout to be a whole number of milliseconds above 0', timeout);
  }
  return { challenge: toBase64Url(bytes), timeout };
}

function readUser(user: RegistrationOptionsInput['user']): PublicKeyCredentialCreationOptionsJSON['user'] {
  expectObject(user, 'user');
  const id = user.id === undefined ? randomBytes(RANDOM_BYTES) : readBytesArgument(user.id, 'user.id');
  if (id.length > MAX_USER_ID_BYTES) {
    throw unexpected('invalid_argument', `user.id to have at most ${MAX_USER_ID_BYTES} bytes`, id);
  }
  const name = readText(user.name, 'user.name');
  const displayName = user.displayName === '' ? '' : readText(user.displayName ?? name, 'user.displayName');
  return { id: toBase64Url(id), name, displayName };
}

export function readDescriptors(
  credentials: readonly CredentialReference[] | undefined,
  name: string,
): PublicKeyCredentialDescriptorJSON[] {
  return readList(credentials ?? [], name).map((credential) => {
    expectObject(credential, `each of ${name}`);
    const id = toBase64Url(readBytesArgument(credential.id, `each id in ${name}`));
    const transports = readList(credential.transports ?? [], 'transports');
    return { type: 'public-key', id, ...(transports.length > 0 && { transports }) };
  });
}
