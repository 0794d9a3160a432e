import { OPERATOR } from '../../../actors/actor.ts';
import { ApiError } from '../../../api/errors.ts';
import { MINT } from '../../../ledger/transfers.ts';
import type { Command } from '../command.ts';

/** Returns an account's balance or debt to the mint, and gives it. Nothing can reach or leave the account afterwards. */
export function closing(accountId: number): Command<number> {
  return {
    actor: OPERATOR,
    permission: 'mint',
    accountIds: [MINT, accountId],
    decide({ books, now }) {
      const { balance } = books.get(accountId);
      const [from, to] = balance > 0 ? [accountId, MINT] : [MINT, accountId];
      if (
        balance !== 0 &&
        typeof books.post({ kind: 'closing', from, to, amount: Math.abs(balance) }, now) === 'string'
      )
        throw new ApiError(
          409,
          'supply_exhausted',
          'The mint has reached its limit and cannot close this account.',
        ).withParams({ reason: 'closing' });
      books.update(accountId, { closed_at: now });
      return () => balance;
    },
  };
}
