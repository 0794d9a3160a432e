import { type DatabaseTransaction, valuePerRow } from '../database/database.ts';
import { DatabaseError } from '../database/errors.ts';
import { Books } from '../ledger/books.ts';
import type { Command } from './commands.ts';
import { settleConditions } from './conditions.ts';
import { type Change, Decisions } from './decisions.ts';
import { findFirstUses, recordFirstUses, rewriteFirstUses } from './idempotency.ts';
import type { ViewedRow } from './rows.ts';

/** The outcome of a command that was left undone, because another process would not let go of a party's account. */
export class AccountHeld extends DatabaseError {
  constructor() {
    super('locked', 'another process holds the lock on an account');
  }
}

/**
 * Carries out commands in one database transaction: lock, read, decide in memory, write.
 * Both parties' accounts are locked for every command, which also guards their requests and keys.
 */
export async function writeBatch(
  transaction: DatabaseTransaction,
  commands: readonly Command[],
  knownUserIds: ReadonlySet<number>,
): Promise<(ViewedRow | Error)[]> {
  const { queries, wasLockedOut } = transaction;
  // One account that stays locked must not fail the whole batch.
  const books = await Books.lock(transaction, [...knownUserIds], { skipHeld: wasLockedOut });
  const isHeld = (id: number): boolean => wasLockedOut && knownUserIds.has(id) && !books.holds(id);
  const mustWait = ({ content }: Command): boolean => isHeld(content.actor_id) || isHeld(content.target_id);
  const conditions = await settleConditions(
    transaction,
    books,
    commands.filter((command) => !mustWait(command)),
  );
  const keys = commands.flatMap((command) => (command.type === 'create' && command.key ? [command.key] : []));
  const requestIds = commands.flatMap((command) => (command.type === 'create' ? [] : [command.content.id]));
  const requests =
    requestIds.length === 0
      ? []
      : await queries.selectFrom('transactions').selectAll().where('id', 'in', requestIds).execute();

  const decisions = new Decisions(books, conditions, await findFirstUses(transaction, keys), requests);
  const outcomes = commands.map((command) => {
    if (mustWait(command)) return new AccountHeld();
    return command.type === 'create' ? decisions.create(command) : decisions.answer(command);
  });

  await books.write();
  for (const { row, posting } of [...decisions.created, ...decisions.answered]) {
    row.transfer_id = posting?.transferId ?? null;
  }
  await insertCreated(transaction, decisions.created);
  await updateAnswered(transaction, decisions.answered);
  await rewriteFirstUses(queries, [...decisions.repeated.values()]);
  return outcomes;
}

async function insertCreated(
  { queries, insertRows }: DatabaseTransaction,
  created: readonly Change[],
): Promise<void> {
  const ids = await insertRows(
    'transactions',
    created.map(({ row: { id: _unassigned, ...columns } }) => columns),
  );
  for (const [index, { row }] of created.entries()) row.id = Number(ids[index]);
  const uses = created.flatMap(({ key, row, balance }) =>
    key ? [{ key, transactionId: row.id, balance, audience: row.audience }] : [],
  );
  await recordFirstUses(queries, uses);
}

async function updateAnswered({ queries }: DatabaseTransaction, answered: readonly Change[]): Promise<void> {
  if (answered.length === 0) return;
  const rows = answered.map(({ row }) => row);
  await queries
    .updateTable('transactions')
    .set({
      status: valuePerRow(rows, 'status'),
      audience: valuePerRow(rows, 'audience'),
      completed_at: valuePerRow(rows, 'completed_at'),
      transfer_id: valuePerRow(rows, 'transfer_id'),
    })
    .where(
      'id',
      'in',
      rows.map(({ id }) => id),
    )
    .execute();
}
