import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';

export function exportSharedAccounts(_queries: Queries, _userId: number): Record<string, unknown> {
  return {};
}

export async function leaveSharedAccounts(
  _transaction: DatabaseTransaction,
  _userId: number,
): Promise<void> {}
