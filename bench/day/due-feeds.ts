// What each person's friends feed must hold, while payments go on.
import type { Transaction } from '../../src/payments/schemas.ts';
import type { Deal, Person, Population } from '../server/population.ts';
import { isVisible, PAGE_SIZE } from '../server/reads.ts';

export class DueFeeds {
  readonly #people: Person[];
  /** The ids on each person's first page, as far as payments have been answered. A list is replaced, never changed. */
  readonly #pages = new Map<Person, readonly number[]>();

  constructor({ people, payments }: Population) {
    this.#people = people;
    for (const payment of payments.toReversed()) this.add(payment.id, payment);
  }

  add(id: number, deal: Deal): void {
    const { actor, target } = deal;
    for (const viewers of [[actor, target], actor.friends, target.friends])
      for (const viewer of viewers) {
        const page = this.pageOf(viewer);
        if (id < (page[PAGE_SIZE - 1] ?? 0) || page.includes(id) || !isVisible(deal, viewer)) continue;
        this.#pages.set(viewer, [...page, id].sort((left, right) => right - left).slice(0, PAGE_SIZE));
      }
  }

  pageOf(viewer: Person): readonly number[] {
    return this.#pages.get(viewer) ?? [];
  }

  /**
   * A page may have payments whose answers have not come yet, and those of standing orders.
   *
   * @param due What `pageOf` gave before the page was asked for.
   */
  isRight(viewer: Person, page: Transaction[], due: readonly number[]): boolean {
    const ids = page.map(({ id }) => id);
    const end = ids[PAGE_SIZE - 1] ?? 0;
    return (
      ids.every((id, place) => id > (ids[place + 1] ?? 0)) &&
      due.every((id) => id < end || ids.includes(id)) &&
      page.every((row) => this.#belongs(viewer, row))
    );
  }

  #belongs(viewer: Person, row: Transaction): boolean {
    const [actor, target] = [row.actor, row.target].map(({ id }) => this.#people[id - 1]) as [Person, Person];
    const isOwn = actor === viewer || target === viewer;
    return (
      (isOwn || viewer.friends.has(actor) || viewer.friends.has(target)) &&
      isVisible({ actor, target, audience: row.audience }, viewer) &&
      (row.amount !== undefined) === isOwn
    );
  }
}
