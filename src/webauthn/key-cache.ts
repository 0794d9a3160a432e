import QuickLru from 'quick-lru';
import type { VerificationKey } from './crypto/index.ts';

/** Imported keys by their stored text, since an import can cost as much as a verification. Never verdicts. */
export class KeyCache {
  readonly #keys: QuickLru<string, VerificationKey> | undefined;
  readonly #importKey: (stored: string) => Promise<VerificationKey>;

  constructor(importKey: (stored: string) => Promise<VerificationKey>, maxKeys = 2000) {
    // It keeps two generations of this size.
    const maxSize = Math.floor(maxKeys / 2);
    this.#keys = maxSize > 0 ? new QuickLru({ maxSize }) : undefined;
    this.#importKey = importKey;
  }

  async get(stored: string): Promise<VerificationKey> {
    const recent = this.#keys?.get(stored);
    if (recent) return recent;
    const key = await this.#importKey(stored);
    this.#keys?.set(stored, key);
    return key;
  }
}
