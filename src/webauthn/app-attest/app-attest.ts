import { KeyCache } from '../key-cache.ts';
import { type AppPolicy, readAppPolicy } from './settings.ts';
import type {
  AppAssertion,
  AppAssertionResult,
  AppAttestation,
  AppAttestationResult,
  AppAttestSettings,
} from './types.ts';
import { importAppKey, verifyAppAssertion } from './verify-assertion.ts';
import { verifyAppAttestation } from './verify-attestation.ts';

/**
 * Verifies that requests come from your own app on a real Apple device. It stores nothing: the caller issues
 * one-time challenges, keeps each key with its counter, and refuses a key that another user has.
 *
 * @example
 * const attest = new AppAttest({ appId: 'ABCDE12345.com.example.app', environment: 'production' });
 * const { publicKey } = await attest.verifyAttestation({ attestation, keyId, clientDataHash });
 */
export class AppAttest {
  readonly #policy: AppPolicy;
  readonly #keys = new KeyCache(importAppKey);

  /** @throws {WebAuthnError} `invalid_settings`. */
  constructor(settings: AppAttestSettings) {
    this.#policy = readAppPolicy(settings);
  }

  /** @throws {WebAuthnError} Unless every check passes. */
  verifyAttestation(input: AppAttestation): Promise<AppAttestationResult> {
    return verifyAppAttestation(this.#policy, input);
  }

  /**
   * Afterwards, store the counter.
   *
   * @throws {WebAuthnError} Unless every check passes.
   */
  verifyAssertion(input: AppAssertion): Promise<AppAssertionResult> {
    return verifyAppAssertion(this.#policy, this.#keys, input);
  }
}
