import { SUPPORTED_ALGORITHM_IDS } from './algorithms.ts';
import { CONVEYANCES, expectOnly, REQUIREMENTS, readChoice, readList, readText } from './arguments.ts';
import type { AttestationVerifier } from './attestation/verifier.ts';
import { sha256 } from './crypto.ts';
import { unexpected } from './errors.ts';
import { checkOrigin, checkOriginFitsRpId, checkRpId } from './origins.ts';
import type { AttestationConveyance, UserVerification } from './types.ts';
import { readRoot, type TrustedRoot } from './x509/chain.ts';

const CODE = 'invalid_settings';
const MEMBERS = [
  'id',
  'name',
  'origins',
  'crossOrigin',
  'topOrigins',
  'userVerification',
  'algorithms',
  'strictBackupEligibility',
  'attestation',
  'now',
] as const;

export interface RelyingPartySettings {
  /** The domain that passkeys are bound to, such as `example.com`. */
  id: string;
  name: string;
  /** Exact strings: `https://example.com`, `android:apk-key-hash:…`. */
  origins: readonly string[];
  /** Allows ceremonies in a cross-origin frame. A page that the browser names must also be in `topOrigins`. */
  crossOrigin?: boolean;
  /** The pages that may frame a ceremony. */
  topOrigins?: readonly string[];
  /** Drives both the options and the check. Default `preferred`. */
  userVerification?: UserVerification;
  /** COSE ids that are offered, and accepted at registration. Default `[-8, -7, -257]`. */
  algorithms?: readonly number[];
  /** Refuses, instead of warning, when a credential's backup-eligible flag changes. */
  strictBackupEligibility?: boolean;
  attestation?: AttestationSettings;
  /** The clock by which certificates are judged. */
  now?: () => Date;
}

export interface AttestationSettings {
  /** Default `none`, or `direct` under `requireTrusted`. */
  conveyance?: AttestationConveyance;
  /** PEM certificates, by attestation format. */
  roots?: Readonly<Record<string, readonly string[]>>;
  /** Refuses a registration whose attestation leads to no root. */
  requireTrusted?: boolean;
  /** Verifiers for more formats, or in place of built-in ones. */
  verifiers?: Readonly<Record<string, AttestationVerifier>>;
}

export interface AttestationPolicy {
  conveyance: AttestationConveyance;
  roots: ReadonlyMap<string, TrustedRoot[]>;
  requireTrusted: boolean;
  verifiers: ReadonlyMap<string, AttestationVerifier>;
}

/** Checked, copied and with defaults filled in. */
export interface Settings extends Required<Omit<RelyingPartySettings, 'attestation'>> {
  idHash: Uint8Array;
  attestation: AttestationPolicy;
}

export function readSettings(given: RelyingPartySettings): Settings {
  expectOnly(given, MEMBERS, 'the settings', CODE);
  const id = readText(given.id, 'id', CODE);
  checkRpId(id);
  const origins = readList(given.origins, 'origins', CODE);
  if (origins.length === 0) throw unexpected(CODE, 'at least one origin', origins);
  for (const origin of origins) checkOriginFitsRpId(origin, id);
  const topOrigins = readList(given.topOrigins ?? [], 'topOrigins', CODE);
  for (const origin of topOrigins) checkOrigin(origin);
  if (given.crossOrigin === false && topOrigins.length > 0) {
    throw unexpected(CODE, 'no topOrigins while crossOrigin is false', topOrigins);
  }
  const now = readFunction(given.now ?? (() => new Date()), 'now');
  if (!(now() instanceof Date)) throw unexpected(CODE, 'now() to return a Date', now());
  const algorithms = readList(given.algorithms ?? [-8, -7, -257], 'algorithms', CODE);
  if (algorithms.length === 0) throw unexpected(CODE, 'at least one algorithm', algorithms);
  for (const algorithm of algorithms) readChoice(algorithm, SUPPORTED_ALGORITHM_IDS, 'each algorithm', CODE);

  return {
    id,
    idHash: sha256(id),
    name: readText(given.name, 'name', CODE),
    origins,
    crossOrigin: readSwitch(given.crossOrigin, 'crossOrigin'),
    topOrigins,
    userVerification: readChoice(
      given.userVerification ?? 'preferred',
      REQUIREMENTS,
      'userVerification',
      CODE,
    ),
    algorithms,
    strictBackupEligibility: readSwitch(given.strictBackupEligibility, 'strictBackupEligibility'),
    attestation: readAttestationPolicy(given.attestation ?? {}),
    now,
  };
}

function readAttestationPolicy(given: AttestationSettings): AttestationPolicy {
  expectOnly(given, ['conveyance', 'roots', 'requireTrusted', 'verifiers'], 'attestation', CODE);
  const requireTrusted = readSwitch(given.requireTrusted, 'attestation.requireTrusted');
  const conveyance = given.conveyance ?? (requireTrusted ? 'direct' : 'none');
  const roots = Object.entries(given.roots ?? {}).map(
    ([format, pems]) => [format, readList(pems, `attestation.roots.${format}`, CODE).map(readRoot)] as const,
  );
  const verifiers = Object.entries(given.verifiers ?? {}).map(
    ([format, verifier]) => [format, readFunction(verifier, `attestation.verifiers.${format}`)] as const,
  );
  return {
    conveyance: readChoice(conveyance, CONVEYANCES, 'attestation.conveyance', CODE),
    roots: new Map(roots),
    requireTrusted,
    verifiers: new Map(verifiers),
  };
}

function readSwitch(value: boolean | undefined, name: string): boolean {
  return readChoice(value ?? false, [true, false], name, CODE);
}

function readFunction<T>(value: T, name: string): T {
  if (typeof value === 'function') return value;
  throw unexpected(CODE, `${name} to be a function`, value);
}

/** One ceremony may ask for another level than the relying party's own. */
export function userVerificationFor(
  settings: Settings,
  override: UserVerification | undefined,
): UserVerification {
  return readChoice(override ?? settings.userVerification, REQUIREMENTS, 'userVerification');
}
