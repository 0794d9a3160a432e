// What a batch must know of its parties before it decides. It is read under their locks.
import { spendAppProof, spentAssertion } from '../accounts/app-assertions.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { ApiError } from '../api/errors.ts';
import { DAY_SECONDS } from '../api/time.ts';
import type { DatabaseTransaction } from '../database/database.ts';
import { type Books, readPaidOutSince } from '../ledger/books.ts';
import { findSettings, type StoredSettings } from '../people/settings.ts';
import { type Command, payerOf } from './commands.ts';

export interface Conditions {
  /** A deleted account has none. */
  settings: ReadonlyMap<number, StoredSettings>;
  /** What each payer with a daily limit may still pay, in hundredths. */
  allowances: Map<number, number>;
  /** For commands whose app signature is missing or refused. */
  refusals: ReadonlyMap<Command, ApiError>;
}

/** Also spends the commands' app signatures. */
export async function settleConditions(
  transaction: DatabaseTransaction,
  books: Books,
  commands: readonly Command[],
): Promise<Conditions> {
  const { queries } = transaction;
  const partyIds = new Set(commands.flatMap(({ content }) => [content.actor_id, content.target_id]));
  const settings = await findSettings(
    queries,
    [...partyIds].filter((id) => books.holds(id)),
  );

  const allowances = new Map<number, number>();
  for (const payerId of new Set(commands.flatMap((command) => payerOf(command) ?? []))) {
    const limit = settings.get(payerId)?.limitHundredths ?? null;
    if (limit !== null)
      allowances.set(payerId, limit - (await readPaidOutSince(queries, payerId, books.now - DAY_SECONDS)));
  }

  const refusals = new Map<Command, ApiError>();
  for (const command of commands) {
    const { appSignature } = command;
    if (appSignature instanceof ApiError) refusals.set(command, appSignature);
    else if (appSignature && !(await spendAppProof(storeTransactionOn(transaction), appSignature)))
      refusals.set(command, spentAssertion());
  }
  return { settings, allowances, refusals };
}
