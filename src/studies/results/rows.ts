// What is recorded of one participant, as their rows of each table. Only what is named here can leave the server.
import { toCredits } from '../../ledger/amounts.ts';
import type { Task } from '../design/schemas.ts';
import { flagOrNull, isoTime } from './cells.ts';
import { ceremonyRows, type Who } from './ceremonies.ts';
import type { Row } from './columns.ts';
import type { Recorded, RecordKind } from './reading.ts';
import type { ExportTable } from './schemas.ts';

/** What the rows need of a study's design. */
export interface Outline {
  armNames: ReadonlyMap<number, string>;
  tasks: readonly Task[];
}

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

function actionRows(recorded: Recorded, outline: Outline): Row<'actions'>[] {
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

function taskRows(recorded: Recorded, outline: Outline): Row<'tasks'>[] {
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

interface RowMaker<Name extends ExportTable> {
  needs: readonly RecordKind[];
  rowsOf(recorded: Recorded, outline: Outline): Row<Name>[];
}

export const ROW_MAKERS: { [Name in ExportTable]: RowMaker<Name> } = {
  participants: {
    needs: ['prompts', 'verdicts', 'ticks'],
    rowsOf: (recorded, outline) => [participantRow(recorded, outline)],
  },
  ceremonies: {
    needs: ['prompts', 'verdicts'],
    rowsOf: (recorded, outline) => ceremonyRows(whoIs(recorded, outline), recorded.prompts, recorded.verdicts),
  },
  actions: { needs: ['actions'], rowsOf: actionRows },
  tasks: { needs: ['ticks'], rowsOf: taskRows },
};
