// POSIX locks belong to a process, so two copies of SQLite in one process do not see each other's locks, and lose each
// other's commits. A program that hosts Tessera may open Tessera's file with `better-sqlite3`, so Tessera uses that copy.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/**
 * The path of the installed `better-sqlite3`, if Tessera can use it. Whether it is loaded does not count, since the
 * program may load it after the database is open.
 */
export function findHostDriver(): string | undefined {
  try {
    if (!isSuitable(require('better-sqlite3/package.json').version, process.versions.node)) return undefined;
    const path = require.resolve('better-sqlite3');
    new (require(path))(':memory:').close();
    return path;
  } catch {
    // It is missing, or its usual binary does not load on this Node.
    return undefined;
  }
}

export function isSuitable(driverVersion: string, nodeVersion: string): boolean {
  const [major = 0, minor = 0] = driverVersion.split('.').map(Number);
  // 12.11 has SQLite 3.53, which the migrations need to change a table's constraints.
  if (major === 12) return minor >= 11;
  // On Node 20, a later one would crash the process as it loads.
  return major > 12 && Number.parseInt(nodeVersion, 10) >= 22;
}
