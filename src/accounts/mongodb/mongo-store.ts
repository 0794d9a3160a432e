import type { Db } from 'mongodb';
import { Purger } from '../store/purger.ts';
import type { AccountStore } from '../store/store.ts';
import { toStoreError } from './failures.ts';
import { MongoRecords } from './mongo-records.ts';
import { type MongoTransaction, runTransaction } from './transactions.ts';

const reportingOutages = <T>(call: Promise<T>): Promise<T> =>
  call.catch((error: unknown) => Promise.reject(toStoreError(error)));

export function mongoStore(db: Db): AccountStore<MongoTransaction> {
  const records = new MongoRecords(db);
  const purger = new Purger(records);
  const store: AccountStore<MongoTransaction> = {
    keepsEndedSessions: true,
    transaction: (work) => reportingOutages(runTransaction(db, work)),
    find: (...args) => reportingOutages(records.find(...args)),
    async insert(collection, record) {
      if (collection === 'challenges') await reportingOutages(purger.makeRoomForChallenge());
      return reportingOutages(records.insert(collection, record));
    },
    // A write to several documents is atomic only in a transaction.
    update: (...args) => store.transaction((transaction) => transaction.update(...args)),
    delete: (...args) => store.transaction((transaction) => transaction.delete(...args)),
    purge: (...args) => reportingOutages(purger.purge(...args)),
  };
  return store;
}
