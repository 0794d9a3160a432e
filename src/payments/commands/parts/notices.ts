import { type Notice, notify } from '../../../notifications/notify.ts';
import type { Batch, BatchPart } from '../batch.ts';

/** The notifications that commit with a batch. */
export class Notices implements BatchPart {
  readonly #batch: Batch;
  readonly #notices: (() => Notice)[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  /** @param notice Is called once the batch's new rows have their ids. */
  add(notice: () => Notice): void {
    this.#batch.undo.push(this.#notices, notice);
  }

  write(): Promise<void> {
    return notify(
      this.#batch.transaction,
      this.#batch.books,
      this.#notices.map((notice) => notice()),
    );
  }
}
