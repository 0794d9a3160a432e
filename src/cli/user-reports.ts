// Prints the reports of `users list` and `users show`.

import { toPasskey } from '../accounts/passkeys/passkeys.ts';
import { readRecoveryStatus } from '../accounts/recovery/recovery.ts';
import { SqlStore } from '../accounts/store/sql-store.ts';
import { findByName } from '../accounts/users/named-users.ts';
import { toJsonPieces } from '../api/json-stream.ts';
import { printable } from '../base/printable.ts';
import { nowSeconds } from '../base/time.ts';
import { type Listing, listAccounts } from '../people/directory.ts';
import { readOptions } from './arguments.ts';
import { noSuchUser, withCurrentDatabase } from './database.ts';
import { formatFacts, formatTime, type Output, printAll } from './output.ts';
import type { Environment } from './settings/variables.ts';

const timeOrNever = (time: number | null): string => (time === null ? 'never' : formatTime(time));

export async function listUsers(env: Environment, args: string[], output: Output): Promise<void> {
  const { suspended } = readOptions(args, [], ['suspended']);
  await withCurrentDatabase(env, ({ queries }) => {
    const users = listAccounts(queries, { isSuspended: suspended });
    return printAll(output.isJson ? toJsonPieces({ users }) : toTable(users));
  });
}

// Columns have fixed widths, so that rows can be printed as they are read. The name, of any width, comes last.
async function* toTable(users: AsyncIterable<Listing>): AsyncGenerator<string> {
  const line = (...cells: string[]): string =>
    `${cells.map((cell, place) => pad(cell, [6, -20, 12, 8, -20, -9][place] ?? 0)).join('  ')}\n`;
  yield line('ID', 'USERNAME', 'BALANCE', 'PASSKEYS', 'LAST SIGN-IN', 'STATUS', 'NAME');
  for await (const user of users)
    yield line(
      String(user.id),
      user.username,
      user.balance.toFixed(2),
      String(user.passkeysCount),
      specialKindOf(user) ?? timeOrNever(user.dateLastSignIn),
      user.dateSuspended === null ? 'active' : 'suspended',
      printable(user.displayName),
    );
}

/** A negative width aligns to the left. */
const pad = (text: string, width: number): string => (width < 0 ? text.padEnd(-width) : text.padStart(width));

export async function showUser(env: Environment, name: string, output: Output): Promise<void> {
  const user = await withCurrentDatabase(env, async (database) => {
    const store = new SqlStore(database);
    const userId = (await findByName(store, name))?.id;
    const listing = userId && (await listAccounts(database.queries, { id: userId }).next()).value;
    if (!listing) throw noSuchUser(name);
    return {
      ...(listing as Listing),
      signInsCount: (await store.find('sessions', { userId, expiresAt: { above: nowSeconds() } })).length,
      recoveryCodesCount: (await readRecoveryStatus(store, userId)).remaining,
      passkeys: (await store.find('passkeys', { userId })).map((passkey) => toPasskey({}, passkey)),
    };
  });
  const facts = {
    Username: `@${user.username} (id ${user.id})`,
    Name: user.displayName,
    Role: specialKindOf(user) ?? user.role,
    Status: user.dateSuspended === null ? 'active' : `suspended since ${formatTime(user.dateSuspended)}`,
    Balance: user.balance.toFixed(2),
    Joined: formatTime(user.dateCreated),
    'Last sign-in': timeOrNever(user.dateLastSignIn),
    'Open sign-ins': String(user.signInsCount),
    'Recovery codes': String(user.recoveryCodesCount),
    Passkeys: String(user.passkeysCount),
  };
  output.result(
    user,
    ...formatFacts(facts, 17),
    ...user.passkeys.map(
      (passkey) =>
        `  ${printable(passkey.name)}: ${passkey.synced ? 'synced' : 'not synced'}, ` +
        `added ${formatTime(passkey.dateCreated)}, last used ${timeOrNever(passkey.dateLastUsed)}`,
    ),
  );
}

/** For an account that nobody signs in to. */
function specialKindOf({ shared, confederate }: { shared?: true; confederate?: true }): string | undefined {
  if (shared) return 'shared account';
  return confederate && 'confederate';
}
