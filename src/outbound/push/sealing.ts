// Makes the request that a push service takes: encrypted for one browser (RFC 8291), and signed by this site (RFC 8292).
import QuickLRU from 'quick-lru';
import { parse } from 'tldts';
import { DAY_SECONDS } from '../../base/time.ts';
import type { PushKeys } from './keys.ts';
import type { BrowserSubscription } from './schemas.ts';

const ENCODING = 'aes128gcm';
/** How long the service keeps a message for a device that is off. */
const KEPT_SECONDS = 3 * DAY_SECONDS;
// A token holds for 12 hours. Apple asks for no new one within an hour.
const TOKEN_REUSE_MS = 6 * 3_600_000;
const MOST_SERVICES = 100;

/** Whom a push service can contact. Apple refuses every message that names a host such as `localhost` or `pay.local`. */
export function subjectOf(origins: readonly string[]): string {
  const isPublic = (origin: string) => origin.startsWith('https://') && parse(origin).isIcann;
  return origins.find(isPublic) ?? 'mailto:nobody@example.com';
}

export class Sealer {
  readonly #keys: PushKeys;
  readonly #subject: string;
  readonly #tokens = new QuickLRU<string, string>({ maxSize: MOST_SERVICES, maxAge: TOKEN_REUSE_MS });

  constructor(keys: PushKeys, origins: readonly string[]) {
    this.#keys = keys;
    this.#subject = subjectOf(origins);
  }

  async seal({ endpoint, keys }: BrowserSubscription, text: string) {
    const { encrypt, getVapidHeaders } = await import('web-push');
    const { publicKey, privateKey } = this.#keys;
    const service = new URL(endpoint).origin;
    let authorization = this.#tokens.get(service);
    if (!authorization) {
      authorization = getVapidHeaders(service, this.#subject, publicKey, privateKey, ENCODING).Authorization;
      this.#tokens.set(service, authorization);
    }
    return {
      headers: {
        authorization,
        'content-encoding': ENCODING,
        'content-type': 'application/octet-stream',
        ttl: String(KEPT_SECONDS),
        // Android holds back less urgent messages while it dozes. It is the same for all, so it tells the service nothing.
        urgency: 'high',
      },
      body: encrypt(keys.p256dh, keys.auth, text, ENCODING).cipherText,
    };
  }
}
