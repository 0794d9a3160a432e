import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify';
import { type LoggedEvent, readEvents } from '../accounts/security-log.ts';
import type { Records } from '../accounts/store/store.ts';
import { bareUsername, usernameKey } from '../accounts/usernames.ts';
import { readOptions } from './arguments.ts';
import { CommandError, UsageError } from './command-error.ts';
import { withAccountStore } from './database.ts';
import { formatTime } from './output.ts';
import type { Environment } from './variables.ts';

// Scripts read these by position, so new ones go last.
const COLUMNS = [
  'id',
  'time',
  'dateCreated',
  'userID',
  'username',
  'type',
  'outcome',
  'reason',
  'durationMs',
  'provider',
  'aaguid',
  'attachment',
  'synced',
  'userVerified',
  'passkeyID',
  'sessionID',
  'device',
] as const satisfies (keyof LoggedEvent | 'time')[];

export async function events(env: Environment, args: string[]): Promise<void> {
  const { format = 'csv', user, since: typedSince } = readOptions(args, ['format', 'user', 'since']);
  if (format !== 'csv' && format !== 'jsonl')
    throw new UsageError(`--format must be csv or jsonl, not ${JSON.stringify(format)}.`);
  const since = typedSince === undefined ? undefined : readSince(typedSince);
  await withAccountStore(env, async (store) => {
    const userId = user === undefined ? undefined : await getUserId(store, user);
    const rows = toRows(readEvents(store, { userId, since }));
    const writing =
      format === 'csv' ? pipeline(rows, csv(), process.stdout) : pipeline(toJsonLines(rows), process.stdout);
    // As in `tessera events | head`.
    await writing.catch((error) => (error.code === 'EPIPE' ? undefined : Promise.reject(error)));
  });
}

function csv() {
  return stringify({ header: true, columns: COLUMNS, escape_formulas: true, cast: { boolean: String } });
}

async function* toRows(logged: AsyncIterable<LoggedEvent>): AsyncGenerator<object> {
  for await (const event of logged) {
    const fields = { ...event, time: formatTime(event.dateCreated) };
    yield Object.fromEntries(COLUMNS.map((column) => [column, fields[column]]));
  }
}

async function* toJsonLines(rows: AsyncIterable<object>): AsyncGenerator<string> {
  for await (const row of rows) yield `${JSON.stringify(row)}\n`;
}

async function getUserId(records: Records, name: string): Promise<number> {
  const [user] = await records.find('users', { usernameKey: usernameKey(bareUsername(name)) });
  if (user?.deletedAt !== null) throw new CommandError(`There is no user ${JSON.stringify(name)}.`);
  return user.id;
}

function readSince(text: string): number {
  const [, day] = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.exec(text) ?? [];
  // The parser would take 30 February for a day in March.
  if (day && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day))
    return Math.ceil(Date.parse(text) / 1000);
  throw new UsageError(
    `--since must be a day in UTC or a time with its zone, like 2026-09-01 or 2026-09-01T08:00+02:00, not ${JSON.stringify(text)}.`,
  );
}
