import type { Db, MongoClient } from 'mongodb';
import { DatabaseOpenError, reasonOf } from '../../database/errors.ts';
import { SILENCE_LIMIT_MS } from '../../database/timeouts.ts';
import { BROKEN_URL, isCutInPassword } from '../../database/url.ts';
import { guardAgainstReentry } from '../store/reentry.ts';
import type { AccountStore } from '../store/store.ts';
import { prepareCollections } from './collections.ts';
import { mongoStore } from './mongo-store.ts';
import type { MongoTransaction } from './transactions.ts';

const NEEDS_REPLICA_SET =
  'the accounts need transactions, which MongoDB has only in a replica set. One member is enough: ' +
  'start mongod with "--replSet rs0", and run "rs.initiate()" once in mongosh.';

const UNESCAPED_PASSWORD = `${BROKEN_URL}, and : [ ] as %3A %5B %5D.`;
// The driver ends a password at its first @. Some versions then take the rest of it for the host.
const TWO_AT_SIGNS = /^[^/]*\/\/[^/?]*@[^/?]*@/;

export interface MongoAccountStore extends AccountStore<MongoTransaction> {
  /** Closes the client that was opened for a URL. An app's own client stays open. */
  close(): Promise<void>;
}

/**
 * Connects, and creates the collections whose names start with `tessera_`, with their indexes. An app's own
 * collections may share the database.
 *
 * @param source `mongodb://…` or `mongodb+srv://…`, or the app's own `MongoClient` or `Db`. A URL or a client leads to
 * the database that the URL names.
 * @example
 * const store = await openMongoStore('mongodb://localhost/app');
 */
export async function openMongoStore(source: string | MongoClient | Db): Promise<MongoAccountStore> {
  let ownClient: MongoClient | undefined;
  const close = async (): Promise<void> => ownClient?.close();
  try {
    if (typeof source === 'string') ownClient = await newClient(source);
    const db = databaseOf(ownClient ?? source);
    const { setName, msg } = await db.command({ hello: 1 });
    // A router of a sharded cluster calls itself "isdbgrid".
    if (!setName && msg !== 'isdbgrid') throw new Error(NEEDS_REPLICA_SET);
    await prepareCollections(db);
    return { ...guardAgainstReentry(mongoStore(db)), close };
  } catch (cause) {
    await close();
    const reason = isUninitiated(cause) ? NEEDS_REPLICA_SET : reasonOf(cause);
    throw new DatabaseOpenError(`Cannot open MongoDB: ${reason}`, { cause });
  }
}

async function newClient(url: string): Promise<MongoClient> {
  const { MongoClient } = await import('mongodb').catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error('its driver is not installed. Run "npm install mongodb".', { cause });
  });
  if (isCutInPassword(url) || TWO_AT_SIGNS.test(url)) throw new Error(UNESCAPED_PASSWORD);
  try {
    return new MongoClient(url, { serverSelectionTimeoutMS: SILENCE_LIMIT_MS });
  } catch (error) {
    // Some versions quote the URL in these errors, so they are not kept as the cause.
    const isAboutPassword = /unescaped|URI malformed|Invalid connection string|host list/.test(
      reasonOf(error),
    );
    throw isAboutPassword ? new Error(UNESCAPED_PASSWORD) : error;
  }
}

// `instanceof` would refuse a client from another copy of the driver, such as Mongoose's.
function databaseOf(source: unknown): Db {
  const { db, client } = Object(source) as Partial<MongoClient & Db>;
  if (typeof db === 'function') return (source as MongoClient).db();
  if (typeof client?.startSession === 'function' && 'databaseName' in Object(source)) return source as Db;
  throw new TypeError('expected a mongodb:// URL, a MongoClient or a Db.');
}

/** A server that was started with `--replSet` answers no command until its set is initiated. */
function isUninitiated(error: unknown): boolean {
  const { reason } = Object(error) as { reason?: { servers?: Map<string, { type: string }> } };
  return [...(reason?.servers?.values() ?? [])].some(({ type }) => type === 'RSGhost');
}
