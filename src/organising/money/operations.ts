// Reading the grants, charges, resets and undos that have been made.
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import type { IdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { keyHashOf } from '../../payments/commands/idempotency-keys.ts';
import { findParties } from '../../people/persons.ts';
import type { OperationRow } from './operation-records.ts';
import {
  OPERATION_PAGE_SIZE,
  type OperationDone,
  type OperationPage,
  type OperationPaging,
  PEOPLE_NAMED,
} from './schemas.ts';

/** The accounts that an operation has changed. Payments that were made meanwhile can have ids among those of its transfers. */
export function selectRecipients(
  queries: Queries,
  { first_transfer_id: first, last_transfer_id: last }: OperationRow,
) {
  return queries
    .selectFrom('ledger_transfers')
    .innerJoin('ledger_entries', 'transfer_id', 'id')
    .select('account_id')
    .where('kind', '<>', 'payment')
    .where('account_id', '<>', MINT)
    .where((eb) => eb.between('id', first ?? 0, last ?? 0))
    .where((eb) => eb.between('transfer_id', first ?? 0, last ?? 0))
    .orderBy('id');
}

export function findOperationByKey(
  queries: Queries,
  key: IdempotencyKey,
): Promise<OperationDone | undefined> {
  return queries
    .selectFrom('mint_operations')
    .select(['id', 'people_count as count'])
    .where('key_hash', '=', keyHashOf(key))
    .executeTakeFirst();
}

/** The newest first. */
export async function listOperations(queries: Queries, paging: OperationPaging): Promise<OperationPage> {
  const rows = await queries
    .selectFrom('mint_operations')
    .leftJoin('mint_operations as later', 'later.undo_of', 'mint_operations.id')
    .selectAll('mint_operations')
    .select('later.id as undone_by')
    .where('mint_operations.id', '<', paging.lastOperationID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('mint_operations.id', 'desc')
    .limit(rowsToRead(paging.limit, OPERATION_PAGE_SIZE))
    .execute();
  const namedIds = new Map<number, number[]>();
  for (const row of rows.filter(({ scope }) => scope === 'people')) {
    const named = await selectRecipients(queries, row).limit(PEOPLE_NAMED).execute();
    namedIds.set(
      row.id,
      named.map(({ account_id }) => account_id),
    );
  }
  const people = await findParties(queries, [
    ...rows.flatMap(({ by_id }) => by_id ?? []),
    ...[...namedIds.values()].flat(),
  ]);
  return {
    operations: rows.map((row) => ({
      id: row.id,
      kind: row.kind,
      date: row.created_at,
      by: people.get(row.by_id ?? MINT),
      amount: toCredits(row.amount),
      note: row.note,
      group: row.group_name ?? undefined,
      all: row.scope === 'all' || undefined,
      people: namedIds.get(row.id)?.flatMap((id) => people.get(id) ?? []),
      count: row.people_count,
      total: toCredits(row.total),
      undoOf: row.undo_of ?? undefined,
      undone: row.undone_by !== null,
    })),
    pagination: { lastOperationID: rows.at(-1)?.id ?? null },
  };
}
