import { quote, WebAuthnError } from './errors.ts';

const ANDROID_ORIGIN = /^android:apk-key-hash:[\w-]{43}$/;
const DOMAIN = /^(?:[a-z0-9_-]+\.)*[a-z0-9_-]*[a-z_-][a-z0-9_-]*$/;

function refuse(message: string): never {
  throw new WebAuthnError('invalid_settings', message);
}

function isWithin(host: string, domain: string): boolean {
  return host === domain || host.endsWith(`.${domain}`);
}

export function isLocalhost(host: string): boolean {
  return isWithin(host, 'localhost');
}

export function checkRpId(id: string): void {
  if (DOMAIN.test(id)) return;
  refuse(
    `The RP ID ${quote(id)} must be a domain in lower case, such as "example.com" or "localhost". ` +
      'Browsers refuse a scheme, a port or an IP address.',
  );
}

/** Returns the origin's host, or nothing for an Android app. */
export function checkOrigin(origin: string): string | undefined {
  if (typeof origin === 'string' && ANDROID_ORIGIN.test(origin)) return undefined;
  const url = typeof origin === 'string' && URL.canParse(origin) ? new URL(origin) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    refuse(
      `The origin ${quote(origin)} must look like "https://example.com", or be "android:apk-key-hash:" ` +
        "and the unpadded base64url SHA-256 of the app's signing certificate.",
    );
  }
  if (url.origin !== origin)
    refuse(`The origin ${quote(origin)} can never match. Write it as "${url.origin}".`);
  if (url.protocol === 'http:' && !isLocalhost(url.hostname)) {
    refuse(`Browsers offer no passkeys at ${quote(origin)}. Use https, or http://localhost.`);
  }
  return url.hostname;
}

export function checkOriginFitsRpId(origin: string, id: string): void {
  const host = checkOrigin(origin);
  if (host === undefined || isWithin(host, id)) return;
  refuse(
    `The RP ID ${quote(id)} cannot be used at ${quote(origin)}. Use "${host}" or a parent domain of it.`,
  );
}
