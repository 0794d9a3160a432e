import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';

export function exportSchedules(_queries: Queries, _userId: number): Record<string, unknown> {
  return {};
}

export async function leaveSchedules(_transaction: DatabaseTransaction, _userId: number): Promise<void> {}
