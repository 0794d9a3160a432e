import { notSignedIn } from '../accounts/refusals.ts';
import { type KnownCaller, requireRecentCheck } from '../accounts/sessions/callers.ts';
import type { Actor } from '../actors/actor.ts';
import { lockAndAuthorize } from '../actors/authorization.ts';
import { invalidField } from '../api/errors.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { lockAccounts } from '../ledger/accounts.ts';
import { parseAmount, toCredits } from '../ledger/amounts.ts';
import { logChange } from './change-log.ts';
import type { Settings, SettingsChanges } from './schemas.ts';

/** Nothing for a deleted account, or for an id that is nobody's. */
export async function findSettings(queries: Queries, userId: number): Promise<Settings | undefined> {
  const row = await queries
    .selectFrom('profiles')
    .innerJoin('ledger_accounts', 'id', 'user_id')
    .select(['max_audience', 'friends_list_audience', 'unsigned_daily_limit as limit', 'language'])
    .where('user_id', '=', userId)
    .executeTakeFirst();
  return (
    row && {
      maxAudience: row.max_audience ?? 'public',
      friendsListAudience: row.friends_list_audience ?? 'public',
      unsignedDailyLimit: row.limit === null ? null : toCredits(row.limit),
      ...(row.language && { language: row.language }),
    }
  );
}

export async function getSettings(queries: Queries, userId: number): Promise<Settings> {
  const settings = await findSettings(queries, userId);
  if (!settings) throw notSignedIn();
  return settings;
}

export function updateSettings(
  database: Database,
  actor: Actor,
  caller: KnownCaller,
  changes: SettingsChanges,
): Promise<Settings> {
  const userId = actor.accountId;
  const { maxAudience, friendsListAudience, language } = changes;
  if (language !== undefined && actor.membership)
    throw invalidField('language', "be left out for a shared account, since it is each member's own");
  const limit = readLimit(changes.unsignedDailyLimit);
  const changesPolicy = maxAudience !== undefined || limit !== undefined;
  const changesProfile = friendsListAudience !== undefined || language !== undefined;
  if (!changesPolicy && !changesProfile) return getSettings(database.queries, userId);
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    // Payments read the policy with this lock, so none that commits after the answer has seen the old one.
    const current = (await lockAccounts(queries, [userId])).get(userId)?.unsigned_daily_limit ?? null;
    if (limit !== undefined && current !== null && (limit === null || limit > current))
      requireRecentCheck(caller.session);
    if (changesPolicy)
      await queries
        .updateTable('ledger_accounts')
        .set({ max_audience: maxAudience, unsigned_daily_limit: limit })
        .where('id', '=', userId)
        .execute();
    if (changesProfile)
      await queries
        .updateTable('profiles')
        .set({ friends_list_audience: friendsListAudience, language })
        .where('user_id', '=', userId)
        .execute();
    // The language has no bearing on security, so it is kept out of that log.
    if (changesPolicy || friendsListAudience !== undefined)
      await logChange(transaction, 'settings_changed', actor, caller);
    else await lockAndAuthorize(transaction, actor);
    return getSettings(queries, userId);
  });
}

function readLimit(given: SettingsChanges['unsignedDailyLimit']): number | null | undefined {
  if (given === undefined || given === null) return given;
  const hundredths = parseAmount(given);
  if (hundredths !== undefined) return hundredths;
  throw invalidField(
    'unsignedDailyLimit',
    'be null, or from 0 to 1,000,000,000 with a point and at most two decimals',
    { reason: 'not_an_amount_from_zero' },
  );
}
