import type { TokenScope } from '../actors/roles.ts';
import { inPages, rowsToRead } from '../api/paging.ts';
import { DAY_SECONDS, nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { toCredits } from '../ledger/amounts.ts';
import { selectTokenTotals } from '../payments/commands/parts/token-limits.ts';
import { TOKEN_PAGE_SIZE, type Token, type TokenPage, type TokenPaging } from './schemas.ts';

const ROWS_PER_READ = 500;

/** The newest first. A token that has expired is listed until it is revoked. */
export async function listTokens(
  queries: Queries,
  userId: number,
  paging: TokenPaging = {},
): Promise<TokenPage> {
  const rows = await queries
    .selectFrom('tokens')
    .selectAll()
    .where('user_id', '=', userId)
    .where('id', '<', paging.lastTokenID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('id', 'desc')
    .limit(rowsToRead(paging.limit, TOKEN_PAGE_SIZE))
    .execute();
  const ids = rows.map(({ id }) => id);
  const totals = ids.length === 0 ? [] : await selectTokenTotals(queries, ids, nowSeconds() - DAY_SECONDS);
  const spentBy = new Map(totals.map(({ token_id, spent }) => [token_id, spent]));
  const tokens = rows.map(
    ({ id, name, scopes, daily_limit: limit, created_at, expires_at, last_used_at }): Token => ({
      id,
      name,
      scopes: scopes.split(' ') as TokenScope[],
      dailyLimit: limit === null ? null : toCredits(limit),
      ...(limit !== null && { limitLeft: toCredits(Math.max(0, limit - (spentBy.get(id) ?? 0))) }),
      dateCreated: created_at,
      dateExpires: expires_at,
      dateLastUsed: last_used_at,
    }),
  );
  return { tokens, pagination: { lastTokenID: ids.at(-1) ?? null } };
}

export function exportTokens(queries: Queries, userId: number): Record<string, unknown> {
  async function* tokens(): AsyncGenerator<Token> {
    yield* (await listTokens(queries, userId)).tokens;
  }
  const spendings = queries
    .selectFrom('token_spendings')
    .innerJoin('tokens', 'tokens.id', 'token_id')
    .select(['transfer_id as id', 'token_id as tokenID', 'amount', 'spent_at as date'])
    .where('user_id', '=', userId)
    .orderBy('transfer_id')
    .limit(ROWS_PER_READ);
  return {
    tokens: tokens(),
    tokenPayments: inPages(async (afterId) => {
      const rows = await spendings.where('transfer_id', '>', afterId).execute();
      return rows.map((row) => ({ ...row, amount: toCredits(row.amount) }));
    }),
  };
}
