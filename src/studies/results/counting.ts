// A study's results. They are counted from the export's own rows, so that the two cannot disagree.
import type { Throttle } from '../../api/heavy-reads.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import { listArms } from '../design/reading.ts';
import { CEREMONIES, PROMPT_METHODS, PROMPT_OUTCOMES } from '../terms.ts';
import type { Row } from './columns.ts';
import { getOutline, type Outline, type Recorded, readParticipants } from './reading.ts';
import { participantRow, promptRows } from './rows.ts';
import type { ArmResults, CeremonyResults, StudyResults } from './schemas.ts';
import { medianOf, proportionOf } from './statistics.ts';

export async function countResults(
  queries: Queries,
  studyId: number,
  throttle: Throttle,
): Promise<StudyResults> {
  const dateCounted = nowSeconds();
  const outline = await getOutline(queries, studyId);
  const tallies = new Map<number, ArmTally>();
  const tallyOf = (armId: number): ArmTally => {
    if (!tallies.has(armId)) tallies.set(armId, new ArmTally(outline));
    return tallies.get(armId) as ArmTally;
  };
  const arms = await listArms(queries, [studyId]);
  for await (const page of throttle.each(
    readParticipants(queries, outline, ['prompts', 'verdicts', 'ticks']),
  ))
    for (const recorded of page) tallyOf(recorded.participant.arm_id).add(recorded);
  return {
    dateCounted,
    arms: arms.map(({ id, name, withdrawn_count }) => ({
      name,
      withdrawn: withdrawn_count,
      ...tallyOf(id).results(),
    })),
  };
}

class ArmTally {
  readonly #outline: Outline;
  readonly #counts = { joined: 0, sawPrompt: 0, completed: 0 };
  readonly #signUpSeconds: number[] = [];
  readonly #taskSeconds: number[][];
  readonly #prompts = new Map<string, PromptTally>();

  constructor(outline: Outline) {
    this.#outline = outline;
    this.#taskSeconds = outline.tasks.map(() => []);
  }

  add(recorded: Recorded): void {
    const { sawPrompt, signUpSeconds, completed } = participantRow(recorded, this.#outline);
    this.#counts.joined++;
    if (sawPrompt) this.#counts.sawPrompt++;
    if (completed) this.#counts.completed++;
    if (signUpSeconds !== null) this.#signUpSeconds.push(signUpSeconds);
    for (const { task, seconds_taken } of recorded.ticks) this.#taskSeconds[task - 1]?.push(seconds_taken);
    for (const row of promptRows(recorded, this.#outline)) {
      const key = `${row.ceremony} ${row.method}`;
      if (!this.#prompts.has(key)) this.#prompts.set(key, new PromptTally());
      this.#prompts.get(key)?.add(row);
    }
  }

  results(): Omit<ArmResults, 'name' | 'withdrawn'> {
    const { joined, sawPrompt, completed } = this.#counts;
    return {
      joined,
      sawPrompt: proportionOf(sawPrompt, joined),
      signedUp: proportionOf(this.#signUpSeconds.length, joined),
      tasks: this.#outline.tasks.map(({ goal }, place) => {
        const seconds = this.#taskSeconds[place] ?? [];
        return {
          task: place + 1,
          goal,
          done: proportionOf(seconds.length, joined),
          secondsTaken: medianOf(seconds),
        };
      }),
      completed: proportionOf(completed, joined),
      signUpSeconds: medianOf(this.#signUpSeconds),
      ceremonies: CEREMONIES.flatMap((ceremony) =>
        [...PROMPT_METHODS, null].flatMap((method) => {
          const tally = this.#prompts.get(`${ceremony} ${method}`);
          return tally ? { ceremony, method, ...tally.results() } : [];
        }),
      ),
    };
  }
}

/** The prompts of one arm, ceremony and method. Those of one participant must be added one after another. */
class PromptTally {
  readonly #outcomes = Object.fromEntries(
    PROMPT_OUTCOMES.map((name) => [name, 0]),
  ) as CeremonyResults['outcomes'];
  readonly #counts = { prompts: 0, participants: 0, succeeded: 0, refused: 0 };
  readonly #durationsMs: number[] = [];
  #lastParticipant = '';

  add({ participant, outcome, succeeded, verdict, durationMs }: Row<'ceremonies'>): void {
    this.#counts.prompts++;
    this.#outcomes[outcome]++;
    if (participant !== this.#lastParticipant) this.#counts.participants++;
    this.#lastParticipant = participant;
    if (verdict === 'refused') this.#counts.refused++;
    if (succeeded) this.#counts.succeeded++;
    if (succeeded && durationMs !== null) this.#durationsMs.push(durationMs);
  }

  results(): Omit<CeremonyResults, 'ceremony' | 'method'> {
    const { prompts, participants, succeeded, refused } = this.#counts;
    return {
      participants,
      outcomes: this.#outcomes,
      refused,
      succeeded: proportionOf(succeeded, prompts),
      durationMs: medianOf(this.#durationsMs),
    };
  }
}
