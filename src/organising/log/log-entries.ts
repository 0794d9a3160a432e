import type { Actor } from '../../actors/actor.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import { type StaffAction, writeLog } from './staff-log.ts';

/** The entries of the staff log that commit with a batch of commands. */
export class LogEntries implements BatchPart {
  readonly #batch: Batch;
  readonly #entries: { actor: Actor; action(): StaffAction }[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  /** @param action Is called once the batch's new rows have their ids. */
  add(actor: Actor, action: () => StaffAction): void {
    this.#batch.undo.push(this.#entries, { actor, action });
  }

  async write(): Promise<void> {
    for (const { actor, action } of this.#entries) await writeLog(this.#batch.transaction, actor, [action()]);
  }
}
