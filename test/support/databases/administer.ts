import { randomBytes } from 'node:crypto';
import { mysqlDialect } from '../../../src/database/dialects/mysql.ts';
import { postgresDialect } from '../../../src/database/dialects/postgres.ts';

/** Runs statements on a connection of their own, and gives the rows of the last. */
export async function administer(url: string, ...statements: string[]): Promise<unknown[]> {
  const connection = (url.startsWith('mysql:') ? mysqlDialect(url) : postgresDialect(url)).connect(
    'maintenance',
  );
  try {
    await connection.opened;
    if (!url.startsWith('mysql:')) await connection.run('set statement_timeout = 0');
    let rows: unknown[] = [];
    for (const statement of statements) ({ rows } = await connection.run(statement));
    return rows;
  } finally {
    connection.close();
  }
}

/** A new database beside the one that the URL names, which is left alone. */
export async function createDatabase(serverUrl: string, options = '') {
  const name = `tessera_test_${randomBytes(6).toString('hex')}`;
  await administer(serverUrl, `create database ${name} ${options}`);
  const force = serverUrl.startsWith('mysql:') ? '' : 'with (force)';
  return {
    name,
    url: serverUrl.replace(/^(\w+:\/\/[^/?]*)[^?]*/, `$1/${name}`),
    drop: () => administer(serverUrl, `drop database ${name} ${force}`),
  };
}
