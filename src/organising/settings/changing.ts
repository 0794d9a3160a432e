import { shareAllSessions } from '../../accounts/sessions/shared.ts';
import { storeTransactionOn } from '../../accounts/store/sql-store.ts';
import type { Actor } from '../../actors/actor.ts';
import { invalidField } from '../../api/errors.ts';
import { isBlank } from '../../api/text.ts';
import type { Setting } from '../../base/settings.ts';
import { parseAmount, toCredits } from '../../ledger/amounts.ts';
import type { OrganisingServices } from '../services.ts';
import { changeAsStaff } from '../staff-change.ts';
import { SETTING_NAMES, SITE_SETTINGS, type SiteOptions } from './declared.ts';
import type { ConsoleSettings, ConsoleSettingsChanges } from './schemas.ts';

type Value = SiteOptions[keyof SiteOptions];

/** The table has one row, from the first change on. */
const ROW_ID = 1;

// The only numbers among these settings are amounts.
const toApiValue = (value: Value): Value => (typeof value === 'number' ? toCredits(value) : value);

export function presentSettings(options: SiteOptions, locked: Partial<SiteOptions>): ConsoleSettings {
  return {
    ...Object.fromEntries(SETTING_NAMES.map(({ option, field }) => [field, toApiValue(options[option])])),
    locked: SETTING_NAMES.filter(({ option }) => option in locked).map(({ field }) => field),
  } as ConsoleSettings;
}

export function changeSettings(
  { database, siteSettings }: OrganisingServices,
  actor: Actor,
  changes: ConsoleSettingsChanges,
): Promise<ConsoleSettings> {
  const { locked } = siteSettings;
  const wished = SETTING_NAMES.flatMap(({ option, field, column }) => {
    const given = changes[field];
    if (given === undefined || option in locked) return [];
    return { option, field, column, value: readValue(field, SITE_SETTINGS[option], given) };
  });
  return changeAsStaff(database, actor, { permission: 'organise' }, async ({ transaction, log }) => {
    const { queries } = transaction;
    const before = await siteSettings.read(queries);
    const changed = wished.filter(({ option, value }) => value !== before[option]);
    if (changed.length === 0) return presentSettings(before, locked);

    const columns = Object.fromEntries(
      changed.map(({ column, value }) => [column, typeof value === 'boolean' ? Number(value) : value]),
    );
    if (await queries.selectFrom('site_settings').select('id').executeTakeFirst())
      await queries.updateTable('site_settings').set(columns).execute();
    else await transaction.insertRows('site_settings', [{ id: ROW_ID, ...columns }]);
    if (changed.some(({ option, value }) => option === 'sharedDevices' && value))
      await shareAllSessions(storeTransactionOn(transaction));
    log({
      action: 'settings_changed',
      settings: Object.fromEntries(changed.map(({ field, value }) => [field, toApiValue(value)])),
    });
    return presentSettings(await siteSettings.read(queries), locked);
  });
}

/** Takes what the setting's environment variable would take. */
function readValue(field: string, { type }: Pick<Setting<Value>, 'type'>, given: Value): Value {
  if (typeof given === 'boolean') return given;
  const text = String(given).trim();
  const value = isBlank(text) ? undefined : type.parse?.(text, () => new Uint8Array());
  if (value !== undefined && value !== null) return value;
  // The schema has checked all else that a text could have wrong.
  const reason =
    type.parse === parseAmount ? 'not_an_amount_from_zero' : isBlank(text) ? 'blank' : 'not_one_line';
  throw invalidField(field, `be ${type.expectedText ?? type.expected}`, { reason });
}
