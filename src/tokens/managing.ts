// Making and revoking tokens. Each commits with its row in the security log.

import { logEvent } from '../accounts/security-log.ts';
import { type KnownCaller, lockAccount } from '../accounts/sessions/callers.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { TOKEN_SCOPES } from '../actors/roles.ts';
import { ApiError, blankField, missingField } from '../api/errors.ts';
import { readLine } from '../api/text.ts';
import { DAY_SECONDS, nowSeconds } from '../base/time.ts';
import type { Database } from '../database/database.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { lockAccounts } from '../ledger/accounts.ts';
import { readAmount } from '../payments/commands/input.ts';
import { getPerson } from '../people/persons.ts';
import { deleteTokens, findTokens } from './ending.ts';
import { TOKEN_LIMITS } from './limits.ts';
import { listTokens } from './reading.ts';
import type { CreatedToken, NewToken, Token } from './schemas.ts';
import { hashOf, newTokenText } from './secrets.ts';

/** A change of role takes the first lock and a recovery the second, so neither can miss a token that is being made. */
async function lockOwner(transaction: DatabaseTransaction, caller: KnownCaller): Promise<void> {
  await lockAccounts(transaction.queries, [caller.session.userId]);
  await lockAccount(storeTransactionOn(transaction), caller);
}

function readLimit({ scopes, dailyLimit }: NewToken): number | null {
  if (dailyLimit !== undefined) return readAmount('dailyLimit', dailyLimit);
  if (scopes.includes('pay') || scopes.includes('grant')) throw missingField('dailyLimit');
  return null;
}

async function requireOrganiser({ queries }: DatabaseTransaction, userId: number): Promise<void> {
  if ((await getPerson(queries, userId)).role !== 'organiser')
    throw new ApiError(
      403,
      'not_allowed',
      'Only organisers can make a token that grants.',
      'scopes',
    ).withParams({ reason: 'organisers_only' });
}

export function createToken(
  database: Database,
  secret: string,
  caller: KnownCaller,
  wanted: NewToken,
): Promise<CreatedToken> {
  const { userId } = caller.session;
  const name = readLine('name', wanted.name, TOKEN_LIMITS.nameCharacters);
  if (name === null) throw blankField('name');
  const daily_limit = readLimit(wanted);
  const scopes = TOKEN_SCOPES.filter((scope) => wanted.scopes.includes(scope));
  const token = newTokenText();
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    await lockOwner(transaction, caller);
    if (scopes.includes('grant')) await requireOrganiser(transaction, userId);
    if ((await findTokens(queries, userId)).length >= TOKEN_LIMITS.perPerson) {
      const message = `An account can have at most ${TOKEN_LIMITS.perPerson} tokens. Revoke one first.`;
      throw new ApiError(409, 'too_many_tokens', message).withParams({ max: TOKEN_LIMITS.perPerson });
    }
    const now = nowSeconds();
    await queries
      .insertInto('tokens')
      .values({
        user_id: userId,
        token_hash: hashOf(secret, token),
        name,
        scopes: scopes.join(' '),
        daily_limit,
        created_at: now,
        expires_at: now + (wanted.days ?? TOKEN_LIMITS.usualDays) * DAY_SECONDS,
      })
      .execute();
    const facts = { subjectName: name, subjectCreatedAt: now };
    await logEvent(storeTransactionOn(transaction), 'token_created', caller, facts);
    const [newest] = (await listTokens(queries, userId, { limit: 1 })).tokens;
    return { ...(newest as Token), token };
  });
}

export function revokeToken(database: Database, caller: KnownCaller, id: number): Promise<void> {
  return database.transaction(async (transaction) => {
    await lockOwner(transaction, caller);
    const token = (await findTokens(transaction.queries, caller.session.userId)).find((own) => own.id === id);
    if (!token) throw new ApiError(404, 'token_not_found', 'You have no such token.');
    await deleteTokens(transaction.queries, [token]);
    const facts = { subjectName: token.name, subjectCreatedAt: token.created_at };
    await logEvent(storeTransactionOn(transaction), 'token_revoked', caller, facts);
  });
}
