import { randomBytes } from 'node:crypto';
import { encode } from 'cborg';
import { FLAGS } from '../webauthn/authenticator-data.ts';
import { sha256 } from '../webauthn/crypto.ts';
import { concatBytes, toBase64Url } from '../webauthn/encoding.ts';
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '../webauthn/types.ts';
import { generateKeyPair, type KeyPair } from './key-pair.ts';
import { aaguidBytes, type TestCertificate } from './test-certificate.ts';

export interface SoftwareAuthenticatorOptions {
  origin: string;
  /** A COSE id. Default -7, ES256. */
  algorithm?: number;
  /** `self`, or a chain with the attesting certificate first, gives the packed format. Default `none`. */
  attestation?: 'none' | 'self' | readonly [TestCertificate, ...TestCertificate[]];
  aaguid?: string;
  /** Acts as a synced passkey: backed up, with a counter that stays 0. */
  synced?: boolean;
}

/** Changes one response before it is signed, to imitate an odd device or a fault. */
export interface ResponseOverrides {
  clientData?: Record<string, unknown>;
  rpId?: string;
  flags?: Partial<Record<keyof typeof FLAGS, boolean>>;
  counter?: number;
  /** Authenticator extension outputs. */
  extensions?: Record<string, unknown>;
}

export interface RegistrationOverrides extends ResponseOverrides {
  credentialId?: Uint8Array;
  keyPair?: KeyPair;
  format?: string;
  /** Laid over the attestation statement after signing. */
  statement?: Record<string, unknown>;
}

interface HeldCredential {
  id: string;
  rpId: string;
  userHandle: string;
  keyPair: KeyPair;
  counter: number;
}

/**
 * Plays both the browser and the authenticator, with real keys and signatures.
 *
 * @example
 * const device = new SoftwareAuthenticator({ origin: 'https://example.com' });
 * const response = device.register(rp.registrationOptions({ user: { name: 'ada' } }));
 */
export class SoftwareAuthenticator {
  readonly #options: SoftwareAuthenticatorOptions;
  readonly #credentials: HeldCredential[] = [];

  constructor(options: SoftwareAuthenticatorOptions) {
    this.#options = options;
  }

  register(
    options: { challenge: string; rp: { id: string }; user: { id: string } },
    overrides: RegistrationOverrides = {},
  ): RegistrationResponseJSON & { id: string } {
    const { credentialId = randomBytes(32), keyPair = generateKeyPair(this.#options.algorithm) } = overrides;
    const id = toBase64Url(credentialId);
    const held = { id, rpId: options.rp.id, userHandle: options.user.id, keyPair, counter: 0 };
    this.#credentials.push(held);

    const aaguid = aaguidBytes(this.#options.aaguid ?? '00'.repeat(16));
    const attested = concatBytes(aaguid, bigEndian(credentialId.length, 2), credentialId, keyPair.cose);
    const authData = this.#authenticatorData(held, overrides, attested);
    const clientData = this.#clientData('webauthn.create', options.challenge, overrides);
    const { fmt, attStmt } = this.#attest(keyPair, concatBytes(authData, sha256(clientData)));
    const attestationObject = encode({
      fmt: overrides.format ?? fmt,
      attStmt: { ...attStmt, ...overrides.statement },
      authData,
    });
    return {
      ...envelope(id),
      response: {
        clientDataJSON: toBase64Url(clientData),
        attestationObject: toBase64Url(attestationObject),
        transports: ['internal'],
      },
    };
  }

  /** Answers with the newest credential that the options allow. */
  authenticate(
    options: { challenge: string; rpId: string; allowCredentials?: readonly { id: string }[] },
    overrides: ResponseOverrides = {},
  ): AuthenticationResponseJSON {
    const allowed = options.allowCredentials?.map(({ id }) => id) ?? [];
    const held = this.#credentials.findLast(
      ({ id, rpId }) => rpId === options.rpId && (allowed.length === 0 || allowed.includes(id)),
    );
    if (!held) throw new Error(`This authenticator holds no allowed credential for "${options.rpId}".`);
    if (!this.#options.synced) held.counter += 1;

    const authenticatorData = this.#authenticatorData(held, overrides);
    const clientData = this.#clientData('webauthn.get', options.challenge, overrides);
    return {
      ...envelope(held.id),
      response: {
        clientDataJSON: toBase64Url(clientData),
        authenticatorData: toBase64Url(authenticatorData),
        signature: toBase64Url(held.keyPair.sign(concatBytes(authenticatorData, sha256(clientData)))),
        userHandle: held.userHandle,
      },
    };
  }

  #clientData(type: string, challenge: string, overrides: ResponseOverrides): Uint8Array {
    const { origin } = this.#options;
    return Buffer.from(
      JSON.stringify({ type, challenge, origin, crossOrigin: false, ...overrides.clientData }),
    );
  }

  #authenticatorData(held: HeldCredential, overrides: ResponseOverrides, attested?: Uint8Array): Uint8Array {
    const { synced = false } = this.#options;
    const isSet: Record<string, boolean> = {
      userPresent: true,
      userVerified: true,
      backupEligible: synced,
      backedUp: synced,
      hasCredential: attested !== undefined,
      hasExtensions: overrides.extensions !== undefined,
      ...overrides.flags,
    };
    const flags = Object.entries(FLAGS).reduce((bits, [name, bit]) => (isSet[name] ? bits | bit : bits), 0);
    return concatBytes(
      sha256(overrides.rpId ?? held.rpId),
      Uint8Array.of(flags),
      bigEndian(overrides.counter ?? held.counter, 4),
      attested ?? new Uint8Array(),
      overrides.extensions ? encode(overrides.extensions) : new Uint8Array(),
    );
  }

  #attest(credentialKey: KeyPair, signed: Uint8Array): { fmt: string; attStmt: object } {
    const { attestation = 'none' } = this.#options;
    if (attestation === 'none') return { fmt: 'none', attStmt: {} };
    const key = attestation === 'self' ? credentialKey : attestation[0].keyPair;
    const chain = attestation === 'self' ? {} : { x5c: attestation.map(({ der }) => der) };
    return { fmt: 'packed', attStmt: { alg: key.algorithm, sig: key.sign(signed), ...chain } };
  }
}

function envelope(id: string) {
  return {
    id,
    rawId: id,
    type: 'public-key',
    authenticatorAttachment: 'platform',
    clientExtensionResults: {},
  };
}

function bigEndian(value: number, byteLength: number): Uint8Array {
  const bytes = Buffer.alloc(byteLength);
  bytes.writeUIntBE(value, 0, byteLength);
  return bytes;
}
