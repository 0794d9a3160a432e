import { pipeline } from 'node:stream';
import { stringify } from 'csv-stringify';
import { type LoggedEvent, readEvents } from '../../accounts/security-log.ts';
import type { Records } from '../../accounts/store/store.ts';
import { findByName } from '../../accounts/users/named-users.ts';
import { readOptions } from '../arguments.ts';
import { UsageError } from '../command-error.ts';
import { noSuchUser, withAccountStore } from '../database.ts';
import { formatTime, type Output, printAll } from '../output.ts';
import type { Environment } from '../settings/variables.ts';

// Scripts read these columns by position, so a new column goes last.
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
  'subjectName',
  'subjectFormerName',
  'subjectDateCreated',
  'endedSessionID',
] as const satisfies (keyof LoggedEvent | 'time')[];

export async function events(env: Environment, args: string[], { isJson }: Output): Promise<void> {
  const options = readOptions(args, ['format', 'user', 'since']);
  const { format = isJson ? 'jsonl' : 'csv', user, since: typedSince } = options;
  if (isJson && format === 'csv') throw new UsageError('--json and --format csv exclude each other.');
  if (format !== 'csv' && format !== 'jsonl')
    throw new UsageError(`--format must be csv or jsonl, not ${JSON.stringify(format)}.`);
  const since = typedSince === undefined ? undefined : readSince(typedSince);
  await withAccountStore(env, async (store) => {
    const userId = user === undefined ? undefined : await getUserId(store, user);
    const rows = toRows(readEvents(store, { userId, since }));
    // The callback can ignore a failure, since that destroys the stream and `printAll` then throws.
    await printAll(format === 'csv' ? pipeline(rows, csv(), () => {}) : toJsonLines(rows));
  });
}

function csv() {
  return stringify({ header: true, columns: COLUMNS, escape_formulas: true, cast: { boolean: String } });
}

async function* toRows(logged: AsyncIterable<LoggedEvent>): AsyncGenerator<object> {
  for await (const event of logged) {
    const fields = { ...event, time: formatTime(event.dateCreated) };
    yield Object.fromEntries(COLUMNS.map((column) => [column, fields[column] ?? null]));
  }
}

async function* toJsonLines(rows: AsyncIterable<object>): AsyncGenerator<string> {
  for await (const row of rows) yield `${JSON.stringify(row)}\n`;
}

async function getUserId(records: Records, name: string): Promise<number> {
  const user = await findByName(records, name);
  if (!user) throw noSuchUser(name);
  return user.id;
}

function readSince(text: string): number {
  const [, day] = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.exec(text) ?? [];
  // `Date.parse` alone would take 30 February for a day in March.
  if (day && !Number.isNaN(Date.parse(text)) && new Date(day).toISOString().startsWith(day))
    return Math.ceil(Date.parse(text) / 1000);
  throw new UsageError(
    `--since must be a day in UTC or a time with its zone, like 2026-09-01 or 2026-09-01T08:00+02:00, not ${JSON.stringify(text)}.`,
  );
}
