// Counting reads every record, and the console asks again every few seconds. So a large study's count is kept for a while.
import type { Throttle } from '../../api/heavy-reads.ts';
import type { Queries } from '../../database/dialect.ts';
import { checkWhole, getStudyRow } from '../design/reading.ts';
import { countResults } from './counting.ts';
import type { StudyResults } from './schemas.ts';

const LARGE_STUDY = 500;
/** The time that a count is kept grows with its cost, so polling takes the same small share of a server at any size. */
const KEPT_MS_PER_PARTICIPANT = 3;

interface Count {
  results: Promise<StudyResults>;
  /** Infinite while it is under way. */
  keptUntilMs: number;
}

export class RecentResults {
  readonly #queries: Queries;
  readonly #counts = new Map<number, Count>();

  constructor(queries: Queries) {
    this.#queries = queries;
  }

  /** @param throttle Other callers may come to wait for the same count, so it must not end when this one hangs up. */
  async get(studyId: number, throttle: Throttle): Promise<StudyResults> {
    for (const [id, { keptUntilMs }] of this.#counts) if (keptUntilMs <= Date.now()) this.#counts.delete(id);
    const { joined_count } = checkWhole(await getStudyRow(this.#queries, studyId));
    if (joined_count <= LARGE_STUDY) return countResults(this.#queries, studyId, throttle);
    return (this.#counts.get(studyId) ?? this.#start(studyId, joined_count, throttle)).results;
  }

  #start(studyId: number, size: number, throttle: Throttle): Count {
    const count = { results: countResults(this.#queries, studyId, throttle), keptUntilMs: Infinity };
    this.#counts.set(studyId, count);
    count.results.then(
      () => {
        count.keptUntilMs = Date.now() + size * KEPT_MS_PER_PARTICIPANT;
      },
      () => this.#counts.delete(studyId),
    );
    return count;
  }
}
