import { OPERATOR } from '../../../actors/actor.ts';
import { ApiError } from '../../../api/errors.ts';
import type { DatabaseTransaction } from '../../../database/transaction.ts';
import { MINT } from '../../../ledger/transfers.ts';
import type { BatchOptions } from '../batch.ts';
import type { Command } from '../command.ts';
import { runWithin } from '../run.ts';

/** Gives a new account its starting balance, in hundredths. */
export function opening(accountId: number, amount: number): Command<void> {
  return {
    actor: OPERATOR,
    permission: 'mint',
    accountIds: [MINT, accountId],
    decide({ books, now }) {
      const posting = books.post({ kind: 'opening', from: MINT, to: accountId, amount }, now);
      if (typeof posting === 'string')
        throw new ApiError(
          409,
          'supply_exhausted',
          'The mint has reached its limit and cannot fund another account.',
        ).withParams({ reason: 'opening' });
      return () => {};
    },
  };
}

/** Call it in the transaction that creates the user, so that nobody is ever without an account. */
export async function openAccount(
  transaction: DatabaseTransaction,
  id: number,
  startingBalance: number,
  options?: BatchOptions,
): Promise<void> {
  await transaction.insertRows('ledger_accounts', [{ id, balance: 0 }]);
  if (startingBalance > 0) await runWithin(transaction, opening(id, startingBalance), options);
}
