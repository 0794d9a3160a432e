import type { Socket } from 'node:net';
import mysql, { type ConnectionOptions, type ResultSetHeader } from 'mysql2';
import type { Connection, Workload } from '../dialect.ts';
import { ABANDONED_AFTER_SECONDS, IDLE_SECONDS, KEEP_ALIVE_MS, LOCK_WAIT_SECONDS } from '../timeouts.ts';
import { BROKEN_URL } from '../url.ts';
import { destroyAfterGoodbye } from './shared.ts';
import { splitTls, type Tls } from './tls.ts';

// A server's own defaults could change how values are encoded or quoted, cut them short in silence, leave a
// single write uncommitted, or begin a new transaction with every commit.
const SESSION_SETUP = [
  // MariaDB would turn a list of 1,000 values into a subquery, with which a DELETE scans the whole table.
  'set names utf8mb4 collate utf8mb4_bin /*M! , session in_predicate_conversion_threshold = 0 */',
  // MariaDB would make a table of remembered answers for each subquery, which takes longer than our subqueries do.
  "set session sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', autocommit = 1, completion_type = 0 /*M! , optimizer_switch = 'subquery_cache=off' */",
  'set session transaction isolation level read committed',
];
// Only MariaDB runs /*M! … */, and only MySQL runs /*!50708 … */. MySQL has no limit for idle transactions alone.
// Never set MariaDB's max_statement_time: it also ends a commit that waits for disk space, and corrupts the binary log.
const LIMITS: Record<Workload, string[]> = {
  request: [
    `set session innodb_lock_wait_timeout = ${LOCK_WAIT_SECONDS}, lock_wait_timeout = ${ABANDONED_AFTER_SECONDS},
      wait_timeout = ${3 * IDLE_SECONDS}
      /*M! , idle_transaction_timeout = ${ABANDONED_AFTER_SECONDS} */
      /*!50708 , max_execution_time = ${ABANDONED_AFTER_SECONDS * 1000} */`,
  ],
  maintenance: [],
};

export function mysqlConnector(fullUrl: string): (workload: Workload) => Connection {
  const { url, tls } = splitTls(fullUrl);
  // The driver's own error would carry the whole URL.
  if (!URL.canParse(url)) throw new Error(BROKEN_URL);
  const options: ConnectionOptions = {
    uri: url,
    ssl: tls ? toSsl(tls) : undefined,
    charset: 'UTF8MB4_BIN',
    decimalNumbers: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
    trace: false,
  };
  // The driver writes into the options that it is given.
  return (workload) => connect({ ...options }, [...SESSION_SETUP, ...LIMITS[workload]]);
}

function toSsl({ verifies, options, profile }: Tls): ConnectionOptions['ssl'] {
  const { ConnectionConfig } = mysql as unknown as {
    ConnectionConfig: { getSSLProfile(name: string): object };
  };
  return {
    ...(profile && ConnectionConfig.getSSLProfile(profile)),
    ...options,
    rejectUnauthorized: verifies !== 'nothing',
    verifyIdentity: verifies === 'host',
  };
}

function connect(options: ConnectionOptions, setup: string[]): Connection {
  const client = mysql.createConnection(options);
  const socket = (client as unknown as { stream: Socket }).stream;
  // The driver tells TLS no host if it is an IP address, and Node would then look for "localhost" in the certificate.
  Object.assign(socket, { _host: client.config.host });
  let isBroken = false;
  for (const event of ['error', 'end']) {
    client.on(event, () => {
      isBroken = true;
    });
  }

  const run: Connection['run'] = (text, parameters = []) =>
    new Promise((resolve, reject) => {
      client.query(text, parameters as string[], (error, result) => {
        if (error) {
          isBroken ||= error.fatal === true;
          return reject(error);
        }
        if (Array.isArray(result)) return resolve({ rows: result });
        const { insertId, affectedRows } = result as ResultSetHeader;
        resolve({ rows: [], insertId: BigInt(insertId), numAffectedRows: BigInt(affectedRows) });
      });
    });

  return {
    opened: Promise.all(setup.map((statement) => run(statement))),
    run,
    isBroken: () => isBroken,
    close() {
      client.end(() => {});
      destroyAfterGoodbye(socket);
    },
  };
}
