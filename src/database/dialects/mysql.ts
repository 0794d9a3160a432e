import { MysqlAdapter, MysqlIntrospector, MysqlQueryCompiler, sql } from 'kysely';
import type { Dialect, Queries } from '../dialect.ts';
import type { Failure } from '../errors.ts';
import { MYSQL_BULK } from './bulk.ts';
import { newestSharedActivity, newestSharedTransfer } from './mysql-activity.ts';
import { mysqlConnector } from './mysql-connection.ts';
import { MYSQL_STATEMENTS } from './mysql-statements.ts';
import { plainlyEquals, readNames, readRow } from './shared.ts';

const MIGRATION_LOCK_TIMEOUT_SECONDS = 600;

// Errors are told apart by number, since the driver gives MariaDB's own errors the names of unrelated MySQL ones.
const FAILURES: Record<number, Failure> = {
  1062: 'duplicate',
  1050: 'exists', // table
  1060: 'exists', // column
  1061: 'exists', // index
  1826: 'exists', // check constraint, MariaDB
  3822: 'exists', // check constraint, MySQL
  1046: 'missing', // no database chosen
  1049: 'missing', // database
  1091: 'missing', // index
  3940: 'missing', // constraint, MySQL
  1146: 'missing', // table
  1213: 'conflict', // deadlock
  1020: 'conflict', // record changed since it was read
  3101: 'conflict', // with another member of a replication group
  1205: 'locked',
  1021: 'full', // disk
  1114: 'full', // table
  1290: 'readOnly',
  1792: 'readOnly',
  1836: 'readOnly',
  1040: 'crowded',
  1203: 'crowded', // for each user
  1226: 'crowded', // for this user
  1030: 'unavailable', // error from the storage engine
  1047: 'unavailable', // cluster node not ready
  1053: 'unavailable', // shutting down
  1180: 'unavailable', // error during commit
  1317: 'unavailable', // statement killed
  1927: 'unavailable', // connection killed, MariaDB
  1969: 'unavailable', // statement timed out, MariaDB
  3024: 'unavailable', // statement timed out, MySQL
  4031: 'unavailable', // closed for being idle, MySQL
};

export function mysqlDialect(url: string): Dialect {
  return {
    kysely: {
      createQueryCompiler: () => new MysqlQueryCompiler(),
      createAdapter: () => new MysqlAdapter(),
      createIntrospector: (queries) => new MysqlIntrospector(queries),
    },
    isEmbedded: false,
    connect: mysqlConnector(url),
    begin: (kind) =>
      kind === 'write'
        ? ['begin']
        : ['set transaction isolation level repeatable read', 'start transaction read only'],
    classify: (error) => ('errno' in error ? FAILURES[Number(error.errno)] : undefined),
    types: {
      generatedId: sql`bigint auto_increment primary key`,
      integer: sql`bigint`,
      text: sql`text`,
      shortText: (maxCharacters) => sql`varchar(${sql.lit(maxCharacters)})`,
      bytes: (maxBytes) => sql`varbinary(${sql.lit(maxBytes)})`,
    },
    hasPartialIndexes: false,
    namesIndexesByTable: true,
    withTableOptions: (table) =>
      table.modifyEnd(sql`engine InnoDB row_format dynamic character set utf8mb4 collate utf8mb4_bin`),
    ...MYSQL_STATEMENTS,
    bulk: MYSQL_BULK,
    newestSharedActivity,
    newestSharedTransfer,
    deletionLock: 'forUpdate',
    rowLock: 'forUpdate',
    forceIndex: (table, index) => sql`${sql.table(table)} force index (${sql.id(index)})`,
    equalsOnItsIndex: plainlyEquals,
    listTables: (queries) =>
      readNames(
        queries,
        sql`select table_name as name from information_schema.tables where table_schema = database()`,
      ),
    listColumns: (queries, table) =>
      readNames(
        queries,
        sql`select column_name as name from information_schema.columns where table_schema = database() and table_name = ${table}`,
      ),
    // The lock goes with the connection, and one for maintenance is closed after use.
    withMigrationLock: (queries, migrate) =>
      queries.connection().execute(async (locked) => {
        const name = sql`left(concat('tessera:', database()), 64)`;
        const lock = sql<{
          granted: number | null;
        }>`select get_lock(${name}, ${MIGRATION_LOCK_TIMEOUT_SECONDS}) as granted`;
        if ((await readRow(locked, lock)).granted !== 1)
          throw new Error('the URL names no database, or another process is migrating it');
        // Everyone queues behind a schema change that is waiting for a long reader, so it steps back and retries.
        await sql`set session lock_wait_timeout = 1`.execute(locked);
        await migrate(locked);
      }),
    async readClockMs(queries) {
      const { rows } = await sql<{ ms: unknown }>`select unix_timestamp() * 1000 as ms`.execute(queries);
      return Number(rows[0]?.ms);
    },
    isReadOnly: async (queries) => (await readVariable(queries, 'read_only')) !== 'OFF',
    findRisks,
  };
}

async function findRisks(queries: Queries): Promise<string[]> {
  const risks: string[] = [];
  const flush = await readVariable(queries, 'innodb_flush_log_at_trx_commit');
  if (flush === '0' || flush === '2')
    risks.push(`innodb_flush_log_at_trx_commit is ${flush}, not 1, so a crash can lose answered payments.`);
  if (
    (await readVariable(queries, 'log_bin')) === 'ON' &&
    (await readVariable(queries, 'sync_binlog')) !== '1'
  )
    risks.push('The binary log is on and sync_binlog is not 1, so a power cut can lose answered payments.');
  return risks;
}

/** Switches come as `ON` and `OFF`, where `@@name` gives numbers in some versions and words in others. */
async function readVariable(queries: Queries, name: string): Promise<string> {
  const statement = sql<{ Value: string }>`show global variables where Variable_name = ${name}`;
  return (await readRow(queries, statement)).Value;
}
