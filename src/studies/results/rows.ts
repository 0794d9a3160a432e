// What is recorded of one participant, as their rows of each table. Only what is named here can leave the server.
import { toCredits } from '../../ledger/amounts.ts';
import { flagOrNull, isoTime } from './cells.ts';
import { ceremonyRows, type Who } from './ceremonies.ts';
import type { Row } from './columns.ts';
import type { Outline, Recorded, RecordKind } from './reading.ts';
import type { ExportTable } from './schemas.ts';

const timeOrNull = (unixSeconds: number | null | undefined): string | null =>
  typeof unixSeconds === 'number' ? isoTime(unixSeconds * 1000) : null;

function whoIs({ participant }: Recorded, { armNames }: Outline): Who {
  return { participant: participant.pseudonym, arm: armNames.get(participant.arm_id) as string };
}

export function participantRow(recorded: Recorded, outline: Outline): Row<'participants'> {
  const { consent_version, consented_at, signed_up_at, completed_at } = recorded.participant;
  return {
    ...whoIs(recorded, outline),
    consentVersion: consent_version,
    consentedAt: isoTime(consented_at * 1000),
    sawPrompt:
      signed_up_at !== null ||
      recorded.verdicts.length > 0 ||
      recorded.prompts.some(({ outcome }) => outcome !== 'unsupported'),
    signedUp: signed_up_at !== null,
    signedUpAt: timeOrNull(signed_up_at),
    // Two servers' clocks can disagree.
    signUpSeconds: signed_up_at === null ? null : Math.max(signed_up_at - consented_at, 0),
    tasksDone: recorded.ticks.length,
    completed: completed_at !== null,
    completedAt: timeOrNull(completed_at),
  };
}

export const promptRows = (recorded: Recorded, outline: Outline): Row<'ceremonies'>[] =>
  ceremonyRows(whoIs(recorded, outline), recorded.prompts, recorded.verdicts);

export function actionRows(recorded: Recorded, outline: Outline): Row<'actions'>[] {
  const { participant, arm } = whoIs(recorded, outline);
  return recorded.actions.map((action, place) => ({
    participant,
    arm,
    number: place + 1,
    action: action.action as Row<'actions'>['action'],
    doneAt: isoTime(action.created_at * 1000),
    amount: action.amount === null ? null : toCredits(action.amount),
    signed: flagOrNull(action.is_signed),
    withConfederate: flagOrNull(action.with_confederate),
  }));
}

export function taskRows(recorded: Recorded, outline: Outline): Row<'tasks'>[] {
  const { participant, arm } = whoIs(recorded, outline);
  return outline.tasks.map(({ goal }, place) => {
    const tick = recorded.ticks.find(({ task }) => task === place + 1);
    return {
      participant,
      arm,
      task: place + 1,
      goal,
      done: tick !== undefined,
      doneAt: timeOrNull(tick?.done_at),
      secondsTaken: tick?.seconds_taken ?? null,
    };
  });
}

function cueRows(recorded: Recorded, outline: Outline): Row<'cues'>[] {
  const { participant, arm } = whoIs(recorded, outline);
  return recorded.cues.map(({ confederate_id, step, deed, ended_at, refusal }, place) => ({
    participant,
    arm,
    number: place + 1,
    confederate: outline.confederateIds.indexOf(confederate_id) + 1,
    step,
    deed,
    status: ended_at === null ? 'waiting' : refusal === null ? 'done' : 'refused',
    endedAt: timeOrNull(ended_at),
    refusal,
  }));
}

/** The tables whose rows each belong to a participant. */
export type RecordTable = ExportTable | 'cues';

interface RowMaker<Name extends RecordTable> {
  needs: readonly RecordKind[];
  rowsOf(recorded: Recorded, outline: Outline): Row<Name>[];
}

export const ROW_MAKERS: { [Name in RecordTable]: RowMaker<Name> } = {
  participants: {
    needs: ['prompts', 'verdicts', 'ticks'],
    rowsOf: (recorded, outline) => [participantRow(recorded, outline)],
  },
  ceremonies: { needs: ['prompts', 'verdicts'], rowsOf: promptRows },
  actions: { needs: ['actions'], rowsOf: actionRows },
  tasks: { needs: ['ticks'], rowsOf: taskRows },
  cues: { needs: ['cues'], rowsOf: cueRows },
};
