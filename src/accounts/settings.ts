import type { Group } from '../base/settings.ts';
import { checkOriginFitsRpId, checkRpId } from '../webauthn/origins.ts';
import {
  checkAs,
  checkNames,
  checkOptions,
  expectedSetting,
  invalidSetting,
  type Naming,
} from './check-settings.ts';
import { tryRelyingParty } from './declared-settings.ts';
import { androidOriginsOf, withBuildDefaults } from './native-apps.ts';
import type { AccountOptions, OnlyForApps } from './options.ts';
import { MAX_ORIGIN_LABELS, originsBeyondLabelLimit } from './related-origins.ts';

/** The name under which `tessera serve` records the RP ID in the database. */
export const RP_ID_SETTING = 'rp_id';

const ANDROID_APP: Group = { members: {}, otherMembers: ['packageName', 'fingerprints'], onlyWarnsOf: 'all' };

type Defaulted =
  | 'origins'
  | 'rpId'
  | 'sessionSeconds'
  | 'signUp'
  | 'sharedDevices'
  | 'eventRetentionDays'
  | 'rateLimit'
  | 'userVerification'
  | 'ceremonyTimeoutSeconds';
export type AccountSettings = AccountOptions & OnlyForApps & Required<Pick<AccountOptions, Defaulted>>;

export function webOriginsOf(origins: readonly string[]): string[] {
  return origins.filter((origin) => /^https?:/.test(origin) && URL.canParse(origin));
}

/** The origins that the settings list. Browsers may write only from these. */
export function allOriginsOf({ origins, relatedOrigins = [], androidApps = [] }: AccountSettings): string[] {
  return [...new Set([...origins, ...relatedOrigins, ...androidOriginsOf(androidApps)])];
}

/** Every origin that a passkey's response may name. An iOS app names the RP ID's, even where no page is served. */
export function ceremonyOriginsOf(settings: AccountSettings): string[] {
  const iosOrigins = settings.iosApps?.length ? [`https://${settings.rpId}`] : [];
  return [...new Set([...allOriginsOf(settings), ...iosOrigins])];
}

/** The settings decide this, since a request looks like http behind a proxy. A site for apps alone needs https. */
export function isHttps({ origins }: AccountSettings): boolean {
  const webOrigins = webOriginsOf(origins);
  return webOrigins.length === 0 || webOrigins.some((origin) => origin.startsWith('https:'));
}

/**
 * Checks options that include the accounts' own, first one by one and then together, and fills in their defaults.
 *
 * @throws {WebAuthnError} For a setting that cannot work. The message names it.
 */
export function withAccountDefaults<Checked extends AccountSettings>(
  declared: Group,
  options: AccountOptions,
  nameOf: Naming = (path) => path,
): Checked {
  // `null` counts as unset elsewhere. Here it could be meant as "for ever", and the default would delete the log.
  if (options.eventRetentionDays === null) throw expectedSetting('eventRetentionDays to be a number', null);
  const settings = checkOptions<Checked>(declared, options, nameOf);
  for (const app of settings.androidApps ?? []) checkNames(ANDROID_APP, { ...app }, 'androidApps[].');
  settings.origins ??= ['http://localhost:3000'];
  settings.rpId = chooseRpId(settings, nameOf);
  if (settings.iosApps?.length) settings.appAttest = withBuildDefaults(settings.appAttest);
  checkTrustIsPossible(settings, nameOf);
  warnOfTooManyLabels(settings, nameOf);
  return settings;
}

function chooseRpId(settings: AccountSettings, nameOf: Naming): string {
  const { origins, relatedOrigins } = settings;
  if (allOriginsOf(settings).length === 0)
    throw expectedSetting('origins to be a list of at least one', origins);
  const [firstWebOrigin] = webOriginsOf(origins);
  const rpId = settings.rpId ?? (firstWebOrigin && new URL(firstWebOrigin).hostname);
  if (!rpId)
    throw invalidSetting(`${nameOf('rpId')} must be set when ${nameOf('origins')} has no web address.`);
  checkAs(nameOf(settings.rpId ? 'rpId' : 'origins'), () => {
    checkRpId(rpId);
    for (const origin of origins.filter((own) => !relatedOrigins?.includes(own)))
      checkOriginFitsRpId(origin, rpId, `, or move it to ${nameOf('relatedOrigins')}`);
  });
  return rpId;
}

function warnOfTooManyLabels({ relatedOrigins = [] }: AccountSettings, nameOf: Naming): void {
  const skipped = originsBeyondLabelLimit(relatedOrigins);
  if (skipped.length === 0) return;
  process.emitWarning(
    `${nameOf('relatedOrigins')} has more than ${MAX_ORIGIN_LABELS} site names, such as the "example" of example.com. ` +
      `Browsers need accept only the first ${MAX_ORIGIN_LABELS}, so passkeys may not work at ${skipped.join(', ')}.`,
  );
}

function checkTrustIsPossible({ attestation, metadata }: AccountSettings, nameOf: Naming): void {
  if (!attestation?.requireTrusted) return;
  const name = nameOf('attestation.requireTrusted');
  if (attestation.conveyance === 'none')
    throw invalidSetting(
      `${nameOf('attestation.conveyance')} cannot be none while ${name} is on: nobody could sign up.`,
    );
  if (!metadata)
    checkAs(name, () =>
      tryRelyingParty({ attestation: { ...attestation, metadata, revocationLists: undefined } }),
    );
}
