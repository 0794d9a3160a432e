import { setTimeout as sleep } from 'node:timers/promises';
import type { Queries } from '../../database/dialect.ts';
import { prepared } from '../../database/prepared.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { SETTING_NAMES, type SiteOptions } from './declared.ts';

const PAGE_PATIENCE_MS = 1000;

const selectStored = prepared((queries) => queries.selectFrom('site_settings').selectAll());

/** The settings that hold now. They are read anew each time, so a change holds at once on every server. */
export class SiteSettings {
  /** Those that this server's options or environment set. They win over what is stored. */
  readonly locked: Partial<SiteOptions>;
  readonly #queries: Queries;
  readonly #configured: SiteOptions;
  readonly #readWithin = new WeakMap<DatabaseTransaction, Promise<SiteOptions>>();
  #lastKnown: SiteOptions;

  /** @param configured Has every setting. Those that are not named in `explicit` are defaults. */
  constructor(queries: Queries, configured: SiteOptions & { explicit: readonly string[] }) {
    const lockedNames = SETTING_NAMES.filter(({ option }) => configured.explicit.includes(option));
    this.locked = Object.fromEntries(lockedNames.map(({ option }) => [option, configured[option]]));
    this.#queries = queries;
    this.#configured = configured;
    this.#lastKnown = configured;
  }

  /** @param queries Inside a database transaction, pass its own. */
  async read(queries = this.#queries): Promise<SiteOptions> {
    const [stored] = await selectStored(queries);
    const values = SETTING_NAMES.map(({ option, column }) => {
      const fallback = this.#configured[option];
      const value = this.locked[option] ?? stored?.[column] ?? fallback;
      return [option, typeof fallback === 'boolean' ? Boolean(value) : value];
    });
    this.#lastKnown = Object.fromEntries(values);
    return this.#lastKnown;
  }

  /** Reads them once for all who ask within this transaction, which must not change them. */
  readOnce(transaction: DatabaseTransaction): Promise<SiteOptions> {
    const reading = this.#readWithin.get(transaction) ?? this.read(transaction.queries);
    this.#readWithin.set(transaction, reading);
    return reading;
  }

  /** For what a page needs to start, since pages must load in an outage too. No rule may rest on it. */
  async readOrLastKnown(): Promise<SiteOptions> {
    await Promise.race([this.read().catch(() => {}), sleep(PAGE_PATIENCE_MS, undefined, { ref: false })]);
    return this.#lastKnown;
  }
}
