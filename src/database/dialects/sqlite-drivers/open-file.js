// Plain JavaScript, because the threads load it too, from the sources as well as from the build.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { DatabaseSync } from '@photostructure/sqlite';

/** @import { SqliteFile, SqliteOptions, SqliteSource, SqliteStatement } from './driver.ts' */

/**
 * @param {SqliteSource} source
 * @param {SqliteOptions} options
 * @returns {SqliteFile}
 */
export function openSqlite({ path, hostDriver }, { timeout, readOnly = false, mustExist = false }) {
  if (hostDriver) return openWithBetterSqlite(hostDriver, path, { timeout, readOnly, mustExist });
  const location = mustExist ? new URL('?mode=rw', pathToFileURL(path)) : path;
  return new DatabaseSync(location, { timeout, readOnly, defensive: true });
}

/**
 * @param {string} driver
 * @param {string} path
 * @param {SqliteOptions} options
 * @returns {SqliteFile}
 */
function openWithBetterSqlite(driver, path, { timeout, readOnly, mustExist }) {
  const BetterSqlite = createRequire(import.meta.url)(driver);
  const file = new BetterSqlite(path, { timeout, readonly: readOnly, fileMustExist: mustExist });
  return {
    get isOpen() {
      return file.open;
    },
    get isTransaction() {
      return file.inTransaction;
    },
    exec: (text) => file.exec(text),
    prepare: (text) => adapt(file.prepare(text)),
    close: () => file.close(),
  };
}

/**
 * Tessera's own driver stores a boolean as a number, and this one refuses it.
 * @param {unknown[]} values
 */
const bindable = (values) => values.map((value) => (typeof value === 'boolean' ? Number(value) : value));

/**
 * This driver refuses to treat a statement that gives no rows as one that does.
 * @param {Omit<SqliteStatement, 'setReturnArrays'> & { reader: boolean, raw(enabled: boolean): void }} statement
 * @returns {SqliteStatement}
 */
function adapt(statement) {
  return {
    columns: () => (statement.reader ? statement.columns() : []),
    setReturnArrays(enabled) {
      if (statement.reader) statement.raw(enabled);
    },
    all(...values) {
      if (statement.reader) return statement.all(...bindable(values));
      statement.run(...bindable(values));
      return [];
    },
    get: (...values) => statement.get(...bindable(values)),
    run: (...values) => statement.run(...bindable(values)),
  };
}
