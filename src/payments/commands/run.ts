// The one path that all money takes: lock, read, authorise, decide in memory, write.
import { type Actor, idsOf, requirePermission } from '../../actors/actor.ts';
import { findRevoked, refusalOfRevoked } from '../../actors/authorization.ts';
import { ApiError } from '../../api/errors.ts';
import { type DatabaseTransaction, together } from '../../database/transaction.ts';
import { findAccounts, isOpen, lockAccounts } from '../../ledger/accounts.ts';
import { Batch, type BatchOptions, RowHeld } from './batch.ts';
import type { Command } from './command.ts';

/** Gives each command's result, or the error that refused it alone. They count once the transaction has committed. */
export async function runCommands<Result>(
  transaction: DatabaseTransaction,
  commands: readonly Command<Result>[],
  options: BatchOptions = {},
  onLocked?: () => void,
): Promise<(Result | Error)[]> {
  // One row that stays locked must not fail the whole batch, so a second try passes over the commands that need it.
  const ready = new Set(transaction.wasLockedOut ? await lockWhatIsFree(transaction, commands) : commands);
  const batch = new Batch(transaction, options);
  for (const command of ready) command.prepare?.(batch);
  for (const { actor } of ready) batch.recorderOf(actor)?.willNeed(actor);
  // The statements run in this order, and credentials must be locked last.
  const [, revoked] = await together([
    batch.lockAndRead(accountIdsOf([...ready])),
    findRevoked(
      transaction,
      [...ready].map(({ actor }) => actor),
    ),
  ]);
  onLocked?.();

  const outcomes = commands.map((command) =>
    ready.has(command) ? authorizeAndDecide(batch, command, revoked) : new RowHeld(),
  );
  await batch.write();
  return outcomes.map((outcome) => (outcome instanceof Error ? outcome : outcome()));
}

/**
 * For a command that must commit with other changes, as an opening balance does with its sign-up, and so cannot wait in
 * the queue. It throws if the command is refused.
 */
export async function runWithin<Result>(
  transaction: DatabaseTransaction,
  command: Command<Result>,
  options?: BatchOptions,
): Promise<Result> {
  // There is no other command whose turn could come first, so this one waits for its locks every time.
  const [outcome] = await runCommands({ ...transaction, wasLockedOut: false }, [command], options);
  if (outcome instanceof Error) throw outcome;
  return outcome as Result;
}

function accountIdsOf(commands: readonly Command[]): number[] {
  return [...new Set(commands.flatMap(locksOf))];
}

/** A token has one limit over all the accounts that it acts for, so its owner's account is always locked too. */
function locksOf({ actor, accountIds }: Command): readonly number[] {
  return actor.token ? [...accountIds, ...idsOf(actor)] : accountIds;
}

/** Waits for no lock. Gives the commands that now have all of their accounts, and their actor's credential. */
async function lockWhatIsFree<Kind extends Command>(
  transaction: DatabaseTransaction,
  commands: readonly Kind[],
): Promise<Kind[]> {
  const { queries } = transaction;
  const locked = await lockAccounts(queries, accountIdsOf(commands), true);
  const existing = await findAccounts(queries, accountIdsOf(commands));
  const revokedOrHeld = await findRevoked(
    transaction,
    commands.map(({ actor }) => actor),
    true,
  );
  return commands.filter(
    (command) =>
      !revokedOrHeld.has(command.actor) &&
      locksOf(command).every((id) => locked.has(id) || !existing.has(id)),
  );
}

function authorizeAndDecide<Result>(
  batch: Batch,
  command: Command<Result>,
  revoked: ReadonlySet<Actor>,
): (() => Result) | Error {
  const { actor } = command;
  try {
    if (revoked.has(actor) || !isOpen(batch.books.find(actor.accountId))) throw refusalOfRevoked(actor);
    requirePermission(actor, command.permission);
    const decide = () => batch.undo.attempt(() => command.decide(batch));
    return batch.recorderOf(actor)?.watch(actor, decide) ?? decide();
  } catch (error) {
    if (error instanceof ApiError || error instanceof RowHeld) return error;
    throw error;
  }
}
