import type { QueryResult } from 'kysely';
import QuickLRU from 'quick-lru';
import type { Connection } from '../dialect.ts';
import type { Checkpoints } from './sqlite-checkpoints.ts';
import type { SqliteFile, SqliteStatement } from './sqlite-drivers/driver.ts';
import { ForEach } from './sqlite-statements.ts';

const MAX_CACHED_STATEMENTS = 500;
const MAX_CACHED_STATEMENT_LENGTH = 4000;

type Run = (parameters: readonly unknown[]) => QueryResult<unknown>;

/** The file stays open, however often this is closed. */
export function connectionTo(
  file: SqliteFile,
  checkpoints: Checkpoints,
  explain: (error: unknown) => unknown,
): Connection {
  // It keeps two generations of this size.
  const cached = new QuickLRU<string, Run>({ maxSize: MAX_CACHED_STATEMENTS / 2 });
  const afterWrite = () => {
    if (!file.isTransaction) checkpoints.afterCommit();
  };
  function prepare(text: string, isFrequent: boolean): Run {
    const statement = file.prepare(text);
    const columns = statement.columns();
    if (columns.length === 0) return writing(statement, afterWrite);
    // JSON cannot carry bytes.
    if (!isFrequent || columns.some(({ type }) => type === 'BLOB')) return reading(statement);
    const names = columns.map(({ name }) => name);
    return readingJson(file.prepare(asOneJsonValue(text, names)), names);
  }
  return {
    opened: Promise.resolve(),
    async run(text, parameters = [], isFrequent = false) {
      try {
        let run = cached.get(text);
        if (!run) {
          run = prepare(text, isFrequent);
          if (text.length <= MAX_CACHED_STATEMENT_LENGTH) cached.set(text, run);
        }
        return run(parameters);
      } catch (error) {
        throw explain(error);
      }
    },
    isBroken: () => false,
    close() {
      try {
        if (file.isTransaction) file.exec('rollback');
      } catch {
        // The next `begin` then fails, and this is tried again.
      }
    },
  };
}

/** The driver would cut a string short at a NUL character, so such a string is refused, as PostgreSQL refuses it. */
function refuseNul(parameters: readonly unknown[]): readonly unknown[] {
  for (const value of parameters)
    if (typeof value === 'string' && value.includes('\0'))
      throw new Error('text cannot contain a NUL character');
  return parameters;
}

/** The drivers of the other databases give bytes as a Buffer, and this one gives a Uint8Array. */
export function withBuffer(value: unknown): unknown {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;
}

/** Rows come as lists and get their names here, which the driver takes far longer to do. */
function reading(statement: SqliteStatement): Run {
  statement.setReturnArrays(true);
  let names: string[] = [];
  let emptyRow: Record<string, unknown> = {};
  return (parameters) => {
    const rows = statement.all(...refuseNul(parameters)).map((values: unknown[]) => {
      // A migration changes what `select *` gives.
      if (values.length !== names.length) {
        names = statement.columns().map(({ name }) => name);
        emptyRow = Object.fromEntries(names.map((name) => [name, null]));
      }
      // V8 turns an object that gets many members one by one into a slow hash table, and a copy stays fast.
      const row = { ...emptyRow };
      for (let place = 0; place < values.length; place++)
        row[names[place] as string] = withBuffer(values[place]);
      return row;
    });
    return { rows };
  };
}

/** SQLite keeps the order of a subquery for an aggregate such as this one. */
function asOneJsonValue(select: string, columns: readonly string[]): string {
  return `select json_group_array(json_array(${columns.map((name) => `"${name}"`)})) as rows from (${select})`;
}

/** The driver takes longer to hand over each value than JSON takes to be written and parsed. */
function readingJson(statement: SqliteStatement, names: readonly string[]): Run {
  // Only a literal makes an object in one go. The names are those of our own statement.
  const members = names.map((name, place) => `${JSON.stringify(name)}: values[${place}]`);
  const toRow = new Function('values', `return { ${members} }`);
  return (parameters) => ({ rows: JSON.parse(statement.get(...refuseNul(parameters)).rows).map(toRow) });
}

function writing(statement: SqliteStatement, afterWrite: () => void): Run {
  const write = (values: readonly unknown[]) => statement.run(...refuseNul(values));
  return (parameters) => {
    const [first] = parameters;
    const result =
      first instanceof ForEach
        ? { rows: first.values.map((values) => write(values).lastInsertRowid) }
        : { rows: [], numAffectedRows: BigInt(write(parameters).changes) };
    afterWrite();
    return result;
  };
}
