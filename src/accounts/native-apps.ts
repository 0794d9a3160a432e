// What Apple and Google must be told before an app may use the site's passkeys.
import { unexpected } from '../webauthn/errors.ts';
import type { AndroidApp } from './options.ts';

const CODE = 'invalid_settings';
const PACKAGE_NAME = /^[A-Za-z]\w*(\.[A-Za-z]\w*)+$/;
// Passkeys need both.
const RELATIONS = [
  'delegate_permission/common.handle_all_urls',
  'delegate_permission/common.get_login_creds',
];

export function appleAssociation(iosApps: readonly string[]): object {
  return { webcredentials: { apps: iosApps } };
}

export function assetLinks(apps: readonly AndroidApp[]): object[] {
  return apps.map((app) => ({
    relation: RELATIONS,
    target: {
      namespace: 'android_app',
      package_name: app.packageName,
      // Google takes no other spelling.
      sha256_cert_fingerprints: fingerprintsOf(app).map((bytes) =>
        bytes
          .toString('hex')
          .toUpperCase()
          .replace(/..(?!$)/g, '$&:'),
      ),
    },
  }));
}

export function androidOriginsOf(apps: readonly AndroidApp[]): string[] {
  return apps.flatMap(fingerprintsOf).map((bytes) => `android:apk-key-hash:${bytes.toString('base64url')}`);
}

function fingerprintsOf({ packageName, fingerprints }: AndroidApp): Buffer[] {
  if (typeof packageName !== 'string' || !PACKAGE_NAME.test(packageName))
    throw unexpected(CODE, 'a package name such as "com.example.app"', packageName);
  if (!Array.isArray(fingerprints) || fingerprints.length === 0)
    throw unexpected(CODE, `at least one fingerprint for ${packageName}`, fingerprints);
  return fingerprints.map((fingerprint) => {
    const digits = String(fingerprint).replaceAll(':', '');
    if (/^[0-9a-f]{64}$/i.test(digits)) return Buffer.from(digits, 'hex');
    throw unexpected(
      CODE,
      "the certificate's SHA-256 fingerprint, which has 64 hexadecimal digits",
      fingerprint,
    );
  });
}
