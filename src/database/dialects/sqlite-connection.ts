import type Sqlite from 'better-sqlite3';
import type { QueryResult } from 'kysely';
import QuickLRU from 'quick-lru';
import type { Connection } from '../dialect.ts';
import type { Checkpoints } from './sqlite-checkpoints.ts';
import { ForEach } from './sqlite-statements.ts';

const MAX_CACHED_STATEMENTS = 500;
const MAX_CACHED_STATEMENT_LENGTH = 4000;

type Run = (parameters: readonly unknown[]) => QueryResult<unknown>;

/** The file stays open, however often this is closed. */
export function connectionTo(file: Sqlite.Database, checkpoints: Checkpoints): Connection {
  // It keeps two generations of this size.
  const cached = new QuickLRU<string, Run>({ maxSize: MAX_CACHED_STATEMENTS / 2 });
  return {
    opened: Promise.resolve(),
    async run(text, parameters = []) {
      let run = cached.get(text);
      if (!run) {
        const statement = file.prepare(text);
        run = statement.reader ? reading(statement) : writing(statement, checkpoints);
        if (text.length <= MAX_CACHED_STATEMENT_LENGTH) cached.set(text, run);
      }
      return run(parameters);
    },
    isBroken: () => false,
    close() {
      try {
        if (file.inTransaction) file.exec('rollback');
      } catch {
        // The next `begin` then fails, and this is tried again.
      }
    },
  };
}

/** Rows come as lists and get their names here, which the driver takes far longer to do. */
function reading(statement: Sqlite.Statement): Run {
  statement.raw();
  let names: string[] = [];
  return (parameters) => {
    const rows = (statement.all(parameters) as unknown[][]).map((values) => {
      // A migration changes what `select *` gives.
      if (values.length !== names.length) names = statement.columns().map(({ name }) => name);
      const row: Record<string, unknown> = {};
      for (let place = 0; place < values.length; place++) row[names[place] as string] = values[place];
      return row;
    });
    return { rows };
  };
}

function writing(statement: Sqlite.Statement, checkpoints: Checkpoints): Run {
  return (parameters) => {
    const [first] = parameters;
    const result =
      first instanceof ForEach
        ? { rows: first.values.map((values) => statement.run(...values).lastInsertRowid) }
        : { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
    if (!statement.database.inTransaction) checkpoints.afterCommit();
    return result;
  };
}
