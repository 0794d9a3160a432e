import { CompiledQuery, MysqlDialect, sql } from 'kysely';
import { createPool } from 'mysql2';
import type { Dialect } from '../dialect.ts';
import { CONNECT_TIMEOUT_MS, isNetworkError, POOL_SIZE } from './shared.ts';

const MIGRATION_LOCK_TIMEOUT_SECONDS = 600;
const UNAVAILABLE_CODES: readonly unknown[] = [
  'PROTOCOL_CONNECTION_LOST',
  'ER_SERVER_SHUTDOWN',
  'ER_CON_COUNT_ERROR',
  'ER_LOCK_WAIT_TIMEOUT',
  'ER_DISK_FULL',
  'ER_RECORD_FILE_FULL',
];
// The driver escapes values with backslashes, and the queries use standard quoting. A server's own
// sql_mode could change either, or cut values short in silence.
const SESSION_SETUP = CompiledQuery.raw("set session sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION'");

export function mysqlDialect(url: string): Dialect {
  const pool = createPool({
    uri: url,
    charset: 'UTF8MB4_BIN',
    decimalNumbers: true,
    connectionLimit: POOL_SIZE,
    connectTimeout: CONNECT_TIMEOUT_MS,
  });
  let idStep = 1;

  return {
    kysely: new MysqlDialect({
      pool,
      async onCreateConnection(connection) {
        await connection.executeQuery(SESSION_SETUP);
        const { rows } = await connection.executeQuery<{ step: number }>(
          CompiledQuery.raw('select @@auto_increment_increment as step'),
        );
        idStep = rows[0]?.step ?? idStep;
      },
    }),
    types: {
      generatedId: sql`bigint auto_increment primary key`,
      integer: sql`bigint`,
      text: sql`text`,
      shortText: (maxCharacters) => sql`varchar(${sql.lit(maxCharacters)})`,
      bytes: (maxBytes) => sql`varbinary(${sql.lit(maxBytes)})`,
    },
    withTableOptions: (table) =>
      table.modifyEnd(sql`engine InnoDB row_format dynamic character set utf8mb4 collate utf8mb4_bin`),
    // MySQL has no RETURNING, but InnoDB reserves one run of ids for an INSERT whose rows it can count.
    async insertRows(queries, table, rows) {
      const { insertId } = await queries
        .insertInto(table)
        .values(rows as never)
        .executeTakeFirstOrThrow();
      return rows.map((_row, index) => Number(insertId) + index * idStep);
    },
    withMigrationLock: (queries, migrate) =>
      queries.connection().execute(async (locked) => {
        const name = sql`left(concat('tessera:', database()), 64)`;
        const { rows } = await sql<{
          granted: number | null;
        }>`select get_lock(${name}, ${MIGRATION_LOCK_TIMEOUT_SECONDS}) as granted`.execute(locked);
        if (rows[0]?.granted !== 1)
          throw new Error('the URL names no database, or another process is migrating it');
        try {
          await migrate(locked);
        } finally {
          await sql`select release_lock(${name})`.execute(locked);
        }
      }),
    classify(error) {
      if (error.code === 'ER_DUP_ENTRY') return 'duplicate';
      if (error.code === 'ER_LOCK_DEADLOCK') return 'conflict';
      const isAway = isNetworkError(error) || UNAVAILABLE_CODES.includes(error.code) || 'fatal' in error;
      return isAway ? 'unavailable' : undefined;
    },
  };
}
