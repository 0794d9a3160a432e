// Copies the write-ahead log into the database file while the server goes on writing.
// Plain JavaScript, because a thread loads it by its path, from the sources as well as from the build.
import { fdatasyncSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { openSqlite } from './sqlite-drivers/open-file.js';

const MAX_PASSES = 8;
const BUSY_TIMEOUT_MS = 5000;

/** @type {{ source: import('./sqlite-drivers/driver.ts').SqliteSource, descriptor: number }} */
const { source, descriptor } = workerData;
const file = openSqlite(source, { timeout: BUSY_TIMEOUT_MS, mustExist: true });
try {
  file.exec('pragma synchronous = FULL');
  file.exec('pragma fullfsync = ON');
  const checkpoint = file.prepare('pragma wal_checkpoint(passive)');
  // Each pass copies what was written during the one before, for as long as that gets less.
  let [copied, lastPass] = [0, Number.POSITIVE_INFINITY];
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const checkpointed = Number(checkpoint.get().checkpointed);
    // SQLite syncs only in the pass that reaches the log's end, which would leave all the waiting to the server.
    fdatasyncSync(descriptor);
    if (checkpointed <= copied || checkpointed - copied >= lastPass) break;
    [copied, lastPass] = [checkpointed, checkpointed - copied];
  }
} finally {
  file.close();
}
