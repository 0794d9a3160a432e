// Whether each payment reaches its payee's stream, and how soon.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Person } from '../server/population.ts';
import { NEWS_LIMIT_MS } from './pace.ts';

const LOOK_EVERY_MS = 50;

export class News {
  readonly #online: ReadonlySet<Person>;
  readonly #answeredAt = new Map<number, number>();
  readonly #heardAt = new Map<number, number>();

  constructor(online: ReadonlySet<Person>) {
    this.#online = online;
  }

  noteAnswered(paymentId: number, payee: Person): void {
    if (this.#online.has(payee)) this.#answeredAt.set(paymentId, performance.now());
  }

  noteHeard(paymentId: number): void {
    this.#heardAt.set(paymentId, performance.now());
  }

  /** The longest delay. It waits for the news that is still on its way, until that is too late. */
  async slowestMs(): Promise<number> {
    for (; ; await sleep(LOOK_EVERY_MS)) {
      const payments = [...this.#answeredAt];
      const delays = payments.map(([id, at]) => (this.#heardAt.get(id) ?? performance.now()) - at);
      const slowest = Math.max(0, ...delays);
      if (slowest > NEWS_LIMIT_MS || payments.every(([id]) => this.#heardAt.has(id))) return slowest;
    }
  }
}
