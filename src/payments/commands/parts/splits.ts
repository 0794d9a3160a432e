import type { Tables } from '../../../database/tables.ts';
import type { Batch, BatchPart } from '../batch.ts';

interface MadeSplit {
  row: Tables['splits'];
  requestIds: number[];
}

/** Records which of a batch's requests belong together. It stores no note, so hiding the requests' note is enough. */
export class Splits implements BatchPart {
  readonly #batch: Batch;
  readonly #splits: (() => MadeSplit)[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  /** @param split Is called once the batch's new rows have their ids. */
  keep(split: () => MadeSplit): void {
    this.#batch.undo.push(this.#splits, split);
  }

  async write(): Promise<void> {
    const { queries, insertRows } = this.#batch.transaction;
    const made = new Map(this.#splits.map((split) => split()).map((split) => [split.row.id, split]));
    if (made.size === 0) return;
    // A retried key gives its first requests again. Their split is stored, unless it is older than schema 15.
    const stored = queries.selectFrom('splits').select('id');
    for (const { id } of await stored.where('id', 'in', [...made.keys()]).execute()) made.delete(id);
    const splits = [...made.values()];
    await insertRows(
      'splits',
      splits.map(({ row }) => row),
    );
    await insertRows(
      'split_shares',
      splits.flatMap(({ row, requestIds }) =>
        requestIds.map((id) => ({ transaction_id: id, split_id: row.id })),
      ),
    );
  }
}
