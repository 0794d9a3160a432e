// Checks of the mint's operations against the ledger. An operation names a range of transfers, and MySQL would read all
// of the mint's entries for each such range. So the two are read in pages, side by side.
import type { Selectable } from 'kysely';
import { eachPage, inPages } from '../../api/paging.ts';
import { byId } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { findAccounts, isOpen } from '../../ledger/accounts.ts';
import { formatCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, FIRST_VERSION_WITH_DEBTS, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';
import { MINT } from '../../ledger/transfers.ts';

const ROWS_PER_READ = 1000;
const OPERATION_KINDS = ['grant', 'charge', 'undo', 'reset'] as const;

type Operation = Selectable<Tables['mint_operations']>;

/** A transfer of one of those kinds, from the member's side. */
type Move = Pick<Selectable<Tables['ledger_transfers']>, 'id' | 'kind' | 'by_id'> &
  Pick<Tables['ledger_entries'], 'account_id' | 'amount' | 'balance_after'> & { isSharedReset: boolean };

export const OPERATION_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'Every grant, charge, undo and reset belongs to an operation, and is what that operation records',
    sinceVersion: FIRST_VERSION_WITH_DEBTS,
    findFaults: (queries) => firstOf(compareWithLedger(queries)),
  },
  {
    claim: 'Every undo mirrors its grant or charge',
    sinceVersion: FIRST_VERSION_WITH_DEBTS,
    findFaults: (queries) => firstOf(compareUndos(queries)),
  },
];

async function firstOf(faults: AsyncIterable<string>): Promise<string[]> {
  const first: string[] = [];
  for await (const fault of faults) if (first.push(fault) === MAX_FAULTS_PER_CHECK) break;
  return first;
}

const selectOperations = (queries: Queries) => queries.selectFrom('mint_operations').selectAll();

const walkOperations = (queries: Queries): AsyncGenerator<Operation> =>
  inPages((afterId) =>
    selectOperations(queries).where('id', '>', afterId).orderBy('id').limit(ROWS_PER_READ).execute(),
  );

async function* walkMoves(
  queries: Queries,
  firstId: number,
  lastId: number,
): AsyncGenerator<Move, undefined> {
  const transfers = queries
    .selectFrom('ledger_transfers')
    .select(['id', 'kind', 'by_id'])
    .where('kind', 'in', OPERATION_KINDS)
    .where('id', '<=', lastId)
    .orderBy('id')
    .limit(ROWS_PER_READ);
  const readPage = (afterId: number) => transfers.where('id', '>', Math.max(afterId, firstId - 1)).execute();
  for await (const page of eachPage(readPage)) {
    const ids = page.map(({ id }) => id);
    const entries = await queries
      .selectFrom('ledger_entries')
      .select(['transfer_id as id', 'account_id', 'amount', 'balance_after'])
      .where('transfer_id', 'in', ids)
      .execute();
    const membersSide = byId(entries.filter(({ account_id }) => account_id !== MINT));
    const resetIds = page.flatMap(
      ({ id, kind }) => (kind === 'reset' && membersSide.get(id)?.account_id) || [],
    );
    const resetAccounts = resetIds.length === 0 ? undefined : await findAccounts(queries, resetIds);
    for (const transfer of page) {
      // Another check reports a transfer that lacks an entry.
      const entry = membersSide.get(transfer.id);
      if (!entry) continue;
      const isShared = resetAccounts?.get(entry.account_id)?.is_shared === 1;
      yield { ...transfer, ...entry, isSharedReset: isShared && transfer.kind === 'reset' };
    }
  }
}

/** Each operation held the mint's lock, so their ranges rise with their ids. */
async function* compareWithLedger(queries: Queries): AsyncGenerator<string> {
  const moves = walkMoves(queries, 1, Number.MAX_SAFE_INTEGER);
  let move = (await moves.next()).value;
  async function* movesUpTo(lastId: number): AsyncGenerator<Move> {
    for (; move && move.id <= lastId; move = (await moves.next()).value) yield move;
  }
  let hasOperationsBegun = false;
  async function* straysUpTo(lastId: number): AsyncGenerator<string> {
    // Before schema 12 only the command line made grants, and it recorded no operation.
    for await (const { id, kind, by_id, account_id } of movesUpTo(lastId))
      if (hasOperationsBegun || kind !== 'grant' || by_id !== null)
        yield `The ${kind} for account ${account_id} in transfer ${id} belongs to no operation.`;
  }

  for await (const operation of walkOperations(queries)) {
    const { id, kind, total, people_count, first_transfer_id, last_transfer_id } = operation;
    yield* straysUpTo((first_transfer_id ?? 0) - 1);
    hasOperationsBegun ||= first_transfer_id !== null;
    const accountIds = new Set<number>();
    let moved = 0;
    for await (const own of movesUpTo(last_transfer_id ?? 0)) {
      if (accountIds.has(own.account_id) || !isAsOrdered(own, operation))
        yield `Transfer ${own.id}, for account ${own.account_id}, differs from the ${kind} with the id ${id}.`;
      accountIds.add(own.account_id);
      moved += own.amount;
    }
    if (moved !== total)
      yield `The ${kind} with the id ${id} records ${formatCredits(total)}, but has moved ${formatCredits(moved)}.`;
    // A reset also counts those who already had its balance.
    if (kind === 'reset' ? accountIds.size > people_count : accountIds.size !== people_count)
      yield `The ${kind} with the id ${id} is for ${people_count}, but has reached ${accountIds.size}.`;
  }
  yield* straysUpTo(Number.MAX_SAFE_INTEGER);
}

function isAsOrdered(
  { kind, by_id, amount, balance_after, isSharedReset }: Move,
  operation: Operation,
): boolean {
  const amounts = { grant: amount, charge: -amount, undo: Math.abs(amount), reset: balance_after };
  const due = isSharedReset ? 0 : operation.amount;
  return kind === operation.kind && by_id === operation.by_id && amounts[operation.kind] === due;
}

async function readGains(queries: Queries, operation: Operation): Promise<Map<number, number>> {
  const gains = new Map<number, number>();
  const { first_transfer_id: first, last_transfer_id: last } = operation;
  for await (const { account_id, amount } of walkMoves(queries, first ?? 0, last ?? 0))
    gains.set(account_id, amount);
  return gains;
}

async function* compareUndos(queries: Queries): AsyncGenerator<string> {
  for await (const undo of walkOperations(queries)) {
    const { id, kind, undo_of } = undo;
    if (kind !== 'undo') {
      if (undo_of !== null) yield `The ${kind} with the id ${id} is no undo, yet counts as one.`;
      continue;
    }
    const original = await selectOperations(queries)
      .where('id', '=', undo_of ?? 0)
      .executeTakeFirst();
    if (original?.kind !== 'grant' && original?.kind !== 'charge') {
      yield `The undo with the id ${id} has no grant or charge.`;
      continue;
    }
    const [given, undone] = [await readGains(queries, original), await readGains(queries, undo)];
    const leftOut = await findAccounts(
      queries,
      [...given.keys()].filter((accountId) => !undone.has(accountId)),
    );
    const wrongIds = [
      ...[...undone].flatMap(([accountId, gain]) => (given.get(accountId) === -gain ? [] : accountId)),
      // An undo passes over those who have deleted their account.
      ...[...leftOut.values()].filter(isOpen).map((account) => account.id),
    ];
    for (const accountId of wrongIds)
      yield `For account ${accountId}, the undo with the id ${id} does not mirror the ${original.kind} with the id ${original.id}.`;
  }
}
