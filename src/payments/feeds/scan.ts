import type { Queries } from '../../database/dialect.ts';
import type { IdRange } from '../../ledger/periods.ts';
import { type Activity, readNewestActivity } from './activity.ts';
import type { FeedSources } from './sources.ts';

const GROWTH = 4;
const MAX_TRANSFERS_PER_STEP = 1000;

/**
 * Goes through a feed's rows, the newest first, with one statement a step. A step looks at a window of transfer ids, and
 * only at the friends who can have a row in it. So its work depends neither on the length of anyone's history nor on how
 * many friends are idle. The first window is meant to hold a page, and each further one is wider.
 */
export class ActivityScan {
  /** What has not been read yet. */
  readonly remaining: IdRange;
  readonly #queries: Queries;
  readonly #sources: FeedSources;
  /** No shared row that remains has this id or a higher one. */
  #top: number;
  #width: number;
  #limit: number;

  /** @param limit How many transfers the first step gives at most. */
  constructor(queries: Queries, sources: FeedSources, range: IdRange, limit: number) {
    this.remaining = { ...range };
    this.#queries = queries;
    this.#sources = sources;
    this.#limit = limit;
    // A window that reaches down to this many people's newest transfers is sure to hold enough.
    const newest = new Float64Array(new Set(sources.people.map((person) => person.newest ?? Infinity)))
      .sort()
      .reverse();
    const [highest = 0, lowest] = [newest[0], newest[limit - 1]];
    this.#top = Math.min(highest + 1, range.below);
    this.#width = lowest === undefined ? Infinity : highest + 1 - lowest;
    // If those transfers are newer than the page, they only suggest a width. Too wide costs less than a second step.
    if (highest >= range.below) this.#width *= 2;
  }

  get isOver(): boolean {
    return this.remaining.above + 1 >= this.remaining.below;
  }

  async step(): Promise<Activity[]> {
    const { people, ownRows } = this.#sources;
    const [top, limit, { below }] = [this.#top, this.#limit, this.remaining];
    const above = Math.max(this.remaining.above, top - this.#width - 1);
    const userIds = people.filter(({ newest = Infinity }) => newest > above).map(({ id }) => id);
    const rows = await readNewestActivity(this.#queries, {
      userIds,
      above,
      below: top,
      limit,
      ownRows,
      ownBelow: below,
    });

    const last = rows[limit - 1];
    this.remaining.below = last ? last.transfer_id : above + 1;
    this.#top = Math.min(top, this.remaining.below);
    this.#width = GROWTH * (last ? Number(rows[0]?.transfer_id) - last.transfer_id + 1 : this.#width);
    if (last) this.#limit = Math.min(GROWTH * limit, MAX_TRANSFERS_PER_STEP);
    return rows;
  }
}
