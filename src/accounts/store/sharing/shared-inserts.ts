import type { Database } from '../../../database/database.ts';
import { DatabaseError } from '../../../database/errors.ts';
import type { SqlRecords } from '../sql-records.ts';
import { DuplicateRecordError, type NewRecord } from '../store.ts';
import { Questions } from './questions.ts';

const MAX_INSERTS_TOGETHER = 128;

const isRefusalOfARow = (error: unknown): boolean =>
  error instanceof DuplicateRecordError ||
  (error instanceof DatabaseError && error.failure === undefined && !error.isOutcomeUnknown);

/**
 * For a database server. The challenges of one turn of the event loop are stored by one statement, which is its own
 * commit. So a lone challenge takes one round trip, and waits for no batch of sign-ins.
 */
export class SharedInserts {
  readonly #database: Database;
  readonly #records: SqlRecords;
  readonly #questions = new Questions();

  constructor(database: Database, records: SqlRecords) {
    this.#database = database;
    this.#records = records;
  }

  async insertChallenge(challenge: NewRecord<'challenges'>): Promise<number> {
    const questions = this.#questions;
    if (questions.count === 0) setImmediate(() => questions.answer());
    const inserted = questions.ask(`${Object.keys(challenge)}`, challenge, (all) => this.#insert(all));
    if (questions.count === MAX_INSERTS_TOGETHER) questions.answer();
    try {
      return await inserted;
    } catch (error) {
      if (!isRefusalOfARow(error)) throw error;
      // Nothing was stored, and the refused row may be someone else's.
      return Number((await this.#insert([challenge]))[0]);
    }
  }

  #insert(challenges: NewRecord<'challenges'>[]): Promise<number[]> {
    return this.#database.retrying(() => this.#records.insertEach('challenges', challenges));
  }
}
