// Deliveries are read in the order in which they are due. A receiver that answers or fails at once is never busy, so
// its backlog would then hold up every later delivery. It therefore waits for the others after each read that it leads.
import type { Due } from './claiming.ts';

/** It bounds the list of ids in a read. */
const MOST_WAITING = 256;

export class Turns {
  readonly #waitingIds = new Set<number>();
  readonly #pageSize: number;

  constructor(pageSize: number) {
    this.#pageSize = pageSize;
  }

  /** @param read Gives a page of what is due, apart from the deliveries of these receivers. */
  async next(read: (passedOverIds: number[]) => Promise<Due[]>): Promise<Due[]> {
    const due = await read([...this.#waitingIds]);
    if (due.length === 0 && this.#waitingIds.size > 0) {
      this.#waitingIds.clear();
      return this.next(read);
    }
    const hasReachedEveryone = due.length < this.#pageSize;
    if (hasReachedEveryone || this.#waitingIds.size >= MOST_WAITING) this.#waitingIds.clear();
    else for (const id of repeatedIdsOf(due)) this.#waitingIds.add(id);
    return due;
  }
}

function repeatedIdsOf(due: readonly Due[]): number[] {
  const ids = due.map(({ receiver }) => receiver.id);
  return ids.filter((id, place) => ids.indexOf(id) < place);
}
