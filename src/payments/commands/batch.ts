import type { Actor } from '../../actors/actor.ts';
import { nowSeconds } from '../../base/time.ts';
import { UndoLog } from '../../base/undo-log.ts';
import type { TableWithId } from '../../database/dialect.ts';
import { DatabaseError } from '../../database/errors.ts';
import { type DatabaseTransaction, together } from '../../database/transaction.ts';
import type { SitePolicy } from '../../ledger/accounts.ts';
import { Books } from '../../ledger/books.ts';

export interface BatchOptions {
  /** The operator's daily limit for everyone, in hundredths. */
  ceiling?: number | null;
  /** What the operator has set of the site's policy. It wins over what is stored. */
  lockedPolicy?: Partial<SitePolicy>;
  /** The time to record in place of now, for making up a history. */
  backdatedTo?: number;
  /** The part that records the commands of actors who are `inStudy`. */
  Recorder?: PartClass<CommandRecorder>;
}

/** What one feature reads and writes for a whole batch, in a number of statements that does not grow with the batch. */
export interface BatchPart {
  /** Its statements run after the accounts are locked. To look at the books or to write, it must wait for `locking`. */
  read?(locking: Promise<void>): Promise<void>;
  /** Inserts the rows whose ids other rows need. The ledger's transfers have theirs by then. */
  insertParents?(): Promise<void>;
  write?(): Promise<void>;
  /** For a change that depends on all that the batch has written. */
  finish?(): Promise<void>;
}

export interface CommandRecorder extends BatchPart {
  willNeed(actor: Actor): void;
  /** Runs `decide`, and notes what it has done. */
  watch<Result>(actor: Actor, decide: () => Result): Result;
}

type PartClass<Part extends BatchPart> = new (batch: Batch) => Part;

/** A command was left undone, because another process would not let go of a row that it needs. It can be tried again. */
export class RowHeld extends DatabaseError {
  constructor() {
    super('locked', 'another process holds the lock on an account');
  }
}

/** What the commands of one database transaction share. */
export class Batch {
  readonly transaction: DatabaseTransaction;
  readonly options: BatchOptions;
  readonly now: number;
  /** A part makes its changes through this, so that a refused command leaves none behind. */
  readonly undo = new UndoLog();
  readonly books = new Books(this.undo);
  /** As it was when the accounts were locked. */
  policy: SitePolicy = { creditLimitHundredths: 0, oversight: false };
  readonly #expectedRows = new Map<TableWithId, number>();
  readonly #parts = new Map<PartClass<BatchPart>, BatchPart>();

  constructor(transaction: DatabaseTransaction, options: BatchOptions) {
    this.transaction = transaction;
    this.options = options;
    this.now = options.backdatedTo ?? nowSeconds();
  }

  /** The batch's one part of this class. A part that no command uses costs nothing. */
  use<Part extends BatchPart>(Class: PartClass<Part>): Part {
    if (!this.#parts.has(Class)) this.#parts.set(Class, new Class(this));
    return this.#parts.get(Class) as Part;
  }

  recorderOf({ inStudy }: Actor): CommandRecorder | undefined {
    const { Recorder } = this.options;
    return inStudy && Recorder ? this.use(Recorder) : undefined;
  }

  /** Says that a command may insert a row there. This is optional, and saves a round trip on PostgreSQL. */
  expectRow(table: TableWithId): void {
    this.#expectedRows.set(table, (this.#expectedRows.get(table) ?? 0) + 1);
  }

  async lockAndRead(accountIds: readonly number[]): Promise<void> {
    const locking = this.books.lock(this.transaction.queries, accountIds).then((stored) => {
      this.policy = { ...stored, ...this.options.lockedPolicy };
    });
    await together([
      locking,
      ...[...this.#parts.values()].map((part) => part.read?.(locking)),
      ...[...this.#expectedRows].map(([table, count]) => this.transaction.expectRows(table, count)),
    ]);
  }

  async write(): Promise<void> {
    const parts = [...this.#parts.values()];
    await this.books.insertTransfers(this.transaction);
    for (const part of parts) await part.insertParents?.();
    await together([
      this.books.writeEntriesAndBalances(this.transaction),
      ...parts.map((part) => part.write?.()),
    ]);
    for (const part of parts) await part.finish?.();
  }
}
