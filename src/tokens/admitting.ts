// Finds the token that a call carries, and refuses it on any route that its scopes do not reach.

import type { FastifyInstance } from 'fastify';
import type { Accounts } from '../accounts/accounts.ts';
import { addAccessCheck } from '../accounts/fastify/guards.ts';
import type { SignIn } from '../accounts/sessions/callers.ts';
import { invalidToken, notForTokens } from '../actors/tokens.ts';
import { ApiError } from '../api/errors.ts';
import { DAY_SECONDS, nowSeconds } from '../base/time.ts';
import type { Database } from '../database/database.ts';
import { reasonOf } from '../database/errors.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { scopesAdmittedBy } from './reach.ts';
import { hashOf, readBearer } from './secrets.ts';

const LAST_USE_PRECISION_SECONDS = 60;
// The limit needs one day. The rest is for the audit, and for a clock that goes back.
const SPENDINGS_KEPT_SECONDS = 7 * DAY_SECONDS;

const selectByHash = prepared((queries, hash: Slot<string>) =>
  queries
    .selectFrom('tokens')
    .select(['id', 'user_id', 'scopes', 'daily_limit', 'expires_at', 'last_used_at'])
    .where('token_hash', '=', hash),
);

/** Comes after `limitRates`, so that refused calls count too, and before every other guard. */
export function admitTokens(api: FastifyInstance, accounts: Accounts, database: Database): void {
  const idsBeingSaved = new Set<number>();

  async function find(text: string): Promise<SignIn | undefined> {
    const [row] = await selectByHash(database.queries, hashOf(accounts.secret, text));
    const now = nowSeconds();
    if (!row || row.expires_at <= now) return undefined;
    const { id, user_id, scopes, daily_limit, last_used_at } = row;
    if (now - (last_used_at ?? 0) >= LAST_USE_PRECISION_SECONDS && !idsBeingSaved.has(id)) {
      idsBeingSaved.add(id);
      await saveUse(database, id, now).catch((error) =>
        accounts.log.warn({ reason: reasonOf(error) }, 'could not save when a token was last used'),
      );
      idsBeingSaved.delete(id);
    }
    // No sign-in has the id 0, and no passkey check is as old as this one.
    const token = { id, scopes: scopes.split(' '), dailyLimit: daily_limit ?? 0 };
    return { id: 0, userId: user_id, verifiedAt: 0, token };
  }

  accounts.identifyBearer = (header) => {
    const text = readBearer(header);
    return text === undefined ? undefined : find(text);
  };

  addAccessCheck(api, ({ headers, signIn, routeOptions }) => {
    if (readBearer(headers.authorization) === undefined) return;
    const token = signIn?.token;
    if (!token) throw invalidToken();
    const admitted = scopesAdmittedBy(routeOptions);
    if (admitted.length === 0) throw notForTokens();
    if (admitted.some((scope) => token.scopes.includes(scope))) return;
    throw new ApiError(403, 'not_allowed', `This needs a token with the scope "${admitted.join('" or "')}".`);
  });
}

function saveUse(database: Database, id: number, now: number): Promise<void> {
  return database.transaction(async ({ queries }) => {
    await queries.updateTable('tokens').set({ last_used_at: now }).where('id', '=', id).execute();
    await queries
      .deleteFrom('token_spendings')
      .where('token_id', '=', id)
      .where('spent_at', '<', now - SPENDINGS_KEPT_SECONDS)
      .execute();
  });
}
