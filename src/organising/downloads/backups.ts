import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { encodeBackup } from '../../backup/encode.ts';
import { readContents } from '../../backup/read-database.ts';
import type { Database } from '../../database/database.ts';
import { recordDownload } from './recording.ts';

// While a snapshot is open, the database must keep every old version of its rows. So a reader cannot hold one for ever.
const STALL_LIMIT_MS = 60_000;
const TIME_LIMIT_MS = 3_600_000;

/** Streams the backups that organisers download from this server, one at a time. */
export class Backups {
  readonly #database: Database;
  readonly #isAllowed: boolean;
  readonly #stallLimitMs: number;
  #current: AbortController | undefined;

  constructor(database: Database, isAllowed: boolean, stallLimitMs = STALL_LIMIT_MS) {
    this.#stallLimitMs = stallLimitMs;
    this.#database = database;
    this.#isAllowed = isAllowed;
  }

  checkAllowed(): void {
    if (this.#isAllowed) return;
    const message =
      'A backup holds every private note, so it can be downloaded only if whoever runs the server sets BACKUP_DOWNLOAD=on.';
    throw new ApiError(403, 'not_allowed', message).withParams({ reason: 'backup_off' });
  }

  /** Resolves once the snapshot is open. A later failure destroys the stream, so a short file never looks whole. */
  async open(actor: Actor): Promise<Readable> {
    this.checkAllowed();
    if (this.#current)
      throw new ApiError(
        409,
        'backup_running',
        'A backup is being downloaded. Try again when that has ended.',
      );
    const download = new AbortController();
    this.#current = download;
    const deadline = setTimeout(() => download.abort(), TIME_LIMIT_MS);
    return new Promise((onOpen, onFailure) => {
      this.#write(actor, download, onOpen)
        .finally(() => {
          clearTimeout(deadline);
          this.#current = undefined;
        })
        .catch(onFailure);
    });
  }

  stop(): void {
    this.#current?.abort();
  }

  async #write(actor: Actor, download: AbortController, onOpen: (file: Readable) => void): Promise<void> {
    const database = this.#database;
    const { signal } = download;
    await recordDownload(database, actor, { action: 'backup_downloaded' });
    await database.snapshotApart(async (queries) => {
      const contents = await readContents(queries, database.dialect);
      signal.throwIfAborted();
      const file = new PassThrough();
      const stall = setTimeout(() => download.abort(), this.#stallLimitMs);
      // Rows are read only as fast as the reader takes the bytes.
      const bytes = encodeBackup(contents, () => stall.refresh());
      onOpen(file);
      await pipeline(bytes, file, { signal }).finally(() => clearTimeout(stall));
    }, signal);
  }
}
