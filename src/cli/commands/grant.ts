import { SqlStore } from '../../accounts/store/sql-store.ts';
import { findByName } from '../../accounts/users/named-users.ts';
import { OPERATOR } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import { formatCredits, toCredits } from '../../ledger/amounts.ts';
import { grantOrCharge } from '../../organising/money/orders.ts';
import { checkNote, readAmount } from '../../payments/commands/input.ts';
import { CommandQueue } from '../../payments/commands/queue.ts';
import { findParties } from '../../people/persons.ts';
import { readArguments } from '../arguments.ts';
import { CommandError, UsageError } from '../command-error.ts';
import { noSuchUser, withCurrentDatabase } from '../database.ts';
import { formatCount, type Output } from '../output.ts';
import type { Environment } from '../settings/variables.ts';

export async function grant(env: Environment, args: string[], output: Output): Promise<void> {
  const { names, amount, note } = readGrant(args);
  const recipients = await withCurrentDatabase(env, async (database) => {
    const to = names ? { userIDs: await findNamed(database, names) } : { all: true };
    const services = { database, commands: new CommandQueue(database) };
    const input = { ...to, amount: toCredits(amount), note };
    const granted = await grantOrCharge(services, OPERATOR, 'grant', input).catch((error) =>
      Promise.reject(
        error.code === 'no_recipients' ? new CommandError('There is nobody to grant it to.') : error,
      ),
    );
    const people = await findParties(database.queries, [...granted.balances.keys()]);
    return [...granted.balances].map(([id, balance]) => ({
      id,
      username: people.get(id)?.username,
      balance: toCredits(balance),
    }));
  });
  const [first] = recipients;
  output.result(
    { amount: toCredits(amount), note, recipients },
    first && recipients.length === 1
      ? `Granted ${formatCredits(amount)} to @${first.username}, who now has ${first.balance.toFixed(2)}.`
      : `Granted ${formatCredits(amount)} to each of ${formatCount(recipients.length, 'account')}.`,
  );
}

/** Without `names` it is for everyone. */
function readGrant(args: string[]): { names?: string[]; amount: number; note: string } {
  const { options, operands } = readArguments(args, ['note'], ['all']);
  const { note, all } = options;
  const [names, typedAmount] = [operands.slice(0, -1), operands.at(-1)];
  if (typedAmount === undefined || (names.length === 0) !== (all === true))
    throw new UsageError('Write either usernames or --all, and then the amount.');
  try {
    const amount = readAmount('amount', typedAmount);
    if (note === undefined) throw new UsageError('A grant needs a --note that says what it is for.');
    checkNote(note);
    return { names: all ? undefined : names, amount, note };
  } catch (error) {
    throw error instanceof ApiError ? new UsageError(error.message) : error;
  }
}

async function findNamed(database: Database, names: string[]): Promise<number[]> {
  const store = new SqlStore(database);
  const ids = new Set<number>();
  for (const name of names) {
    const user = await findByName(store, name);
    if (!user) throw noSuchUser(name);
    if (ids.has(user.id)) throw new UsageError(`@${user.username} is named twice.`);
    ids.add(user.id);
  }
  return [...ids];
}
