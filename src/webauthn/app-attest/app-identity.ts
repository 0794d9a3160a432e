import { equalBytes, toHex } from '../encoding.ts';
import { unexpected } from '../errors.ts';
import type { AppData } from './app-data.ts';
import type { AppPolicy } from './settings.ts';

/** The checks that attestations and assertions share. */
export function checkAppIdentity({ appIdHash, build }: AppData, policy: AppPolicy): void {
  if (!equalBytes(appIdHash, policy.appIdHash)) {
    throw unexpected('app_id_mismatch', `the hash of the App ID "${policy.appId}"`, toHex(appIdHash));
  }
  const allowed = policy.validationCategories;
  if (allowed && build.validationCategory !== undefined && !allowed.includes(build.validationCategory)) {
    throw unexpected(
      'validation_category_not_allowed',
      `the validation category ${allowed.join(' or ')}`,
      build.validationCategory,
    );
  }
}
