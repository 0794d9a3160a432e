import type { Database } from '../database/database.ts';
import { LOCK_WAIT_SECONDS, RETRY_LIMIT_MS } from '../database/timeouts.ts';
import { BatchQueue } from '../ledger/batch-queue.ts';
import { findParties } from '../people/persons.ts';
import type { AppSignatureCheck } from './app-signatures.ts';
import { AccountHeld, writeBatch } from './batch.ts';
import { type Command, toAnswerCommand, toCreateCommand } from './commands.ts';
import { getVisibleRow } from './reading.ts';
import { toTransaction } from './rows.ts';
import type { NewTransaction, RequestAnswer, Transaction } from './schemas.ts';

// A full batch of the longest notes stays well inside MySQL's smallest default packet, 16 MiB.
const LIMITS = { maxBatchSize: 256, maxWaiting: 10_000 };

/** The write path of payments and requests. Each call resolves only after its commit. */
export class Payments {
  readonly #database: Database;
  readonly #queue = new BatchQueue<Command, Transaction>((commands) => this.#write(commands), LIMITS);

  constructor(database: Database) {
    this.#database = database;
  }

  async create(
    actorId: number,
    input: NewTransaction,
    idempotencyKey: string | undefined,
    checkSignature?: AppSignatureCheck,
  ): Promise<Transaction> {
    return this.#submit(toCreateCommand(actorId, input, idempotencyKey), checkSignature);
  }

  async answer(
    viewerId: number,
    requestId: number,
    answer: RequestAnswer,
    checkSignature?: AppSignatureCheck,
  ): Promise<Transaction> {
    const request = await getVisibleRow(this.#database.queries, viewerId, requestId);
    return this.#submit(toAnswerCommand(viewerId, request, answer), checkSignature);
  }

  idle(): Promise<void> {
    return this.#queue.idle();
  }

  async #submit(command: Command, checkSignature: AppSignatureCheck | undefined): Promise<Transaction> {
    command.appSignature = await checkSignature?.(command);
    // A further round may wait for the batch before it, as well as for its own lock.
    const deadline = performance.now() + RETRY_LIMIT_MS - LOCK_WAIT_SECONDS * 1000;
    while (true) {
      try {
        return await this.#queue.submit(command);
      } catch (error) {
        if (!(error instanceof AccountHeld) || performance.now() > deadline) throw error;
      }
    }
  }

  async #write(commands: Command[]): Promise<(Transaction | Error)[]> {
    // Read first, so that nothing can fail between the commit and the answers.
    const partyIds = commands.flatMap(({ content }) => [content.actor_id, content.target_id]);
    const people = await findParties(this.#database.queries, partyIds);
    const knownUserIds = new Set(people.keys());
    const outcomes = await this.#database.transaction((transaction) =>
      writeBatch(transaction, commands, knownUserIds),
    );
    return outcomes.map((outcome) => (outcome instanceof Error ? outcome : toTransaction(outcome, people)));
  }
}
