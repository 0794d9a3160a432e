// Copies the write-ahead log into the database file while the server goes on writing.
// Plain JavaScript, because a thread loads it by its path, from the sources as well as from the build.
import { fdatasyncSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';

const MAX_PASSES = 8;

/** @type {{ path: string, descriptor: number }} */
const { path, descriptor } = workerData;
const file = new Sqlite(path, { fileMustExist: true });
try {
  file.pragma('synchronous = FULL');
  file.pragma('fullfsync = ON');
  // Each pass copies what was written during the one before, for as long as that gets less.
  let [copied, lastPass] = [0, Number.POSITIVE_INFINITY];
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const [{ checkpointed }] = /** @type {[{ checkpointed: number }]} */ (
      file.pragma('wal_checkpoint(passive)')
    );
    // SQLite syncs only in the pass that reaches the log's end, which would leave all the waiting to the server.
    fdatasyncSync(descriptor);
    if (checkpointed <= copied || checkpointed - copied >= lastPass) break;
    [copied, lastPass] = [checkpointed, checkpointed - copied];
  }
} finally {
  file.close();
}
