// The rules of a design that its schema cannot express. Reading gives one form for each meaning, so designs can be compared.
import { newCode } from '../../accounts/recovery/codes.ts';
import { readUsername, usernameKey } from '../../accounts/users/usernames.ts';
import { ApiError, atField, blankField, invalidField, missingField } from '../../api/errors.ts';
import { checkLength, isBlank, MAX_NAME_CHARACTERS, readLine } from '../../api/text.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { MAX_NOTE_CHARACTERS, readAmount, readAmountFromZero } from '../../payments/commands/input.ts';
import { MAX_COMMENT_CHARACTERS } from '../../payments/reactions/comments.ts';
import { STUDY_LIMITS } from '../terms.ts';
import type { Confederate, NewStudy, Study, Task } from './schemas.ts';

export type Design = Pick<Study, keyof NewStudy>;
type Step = NonNullable<Confederate['steps']>[number];

const SEED_GROUPS = 4;

export function readDesign(input: NewStudy): Design {
  const tasks = readList('tasks', input.tasks, STUDY_LIMITS.tasks, readTask);
  const design: Design = {
    name: readName('name', input.name),
    consent: required('consent', readText('consent', input.consent, STUDY_LIMITS.consentCharacters)),
    arms: readList('arms', input.arms, STUDY_LIMITS.arms, readArm),
    seed: readName('seed', String(input.seed ?? newCode(SEED_GROUPS))),
    capacity: readCapacity(input.capacity),
    tasks,
    confederates: readList('confederates', input.confederates, STUDY_LIMITS.confederates, (field, given) =>
      readConfederate(field, given, tasks.length),
    ),
    surveyURL: readSurveyURL(input.surveyURL),
    debriefing: readText('debriefing', input.debriefing, STUDY_LIMITS.debriefingCharacters),
    completionCode: readLine('completionCode', input.completionCode, STUDY_LIMITS.nameCharacters),
  };
  if (design.arms.length === 0) throw invalidField('arms', 'have at least one arm', { reason: 'no_arms' });
  checkDistinct(
    'arms',
    'name',
    design.arms.map(({ name }) => name.toLowerCase()),
  );
  checkDistinct(
    'confederates',
    'username',
    design.confederates.map(({ username }) => usernameKey(username)),
  );
  // As it will be stored, without the members that are `undefined`.
  return JSON.parse(JSON.stringify(design));
}

function readList<Given, Read>(
  field: string,
  list: readonly Given[] | undefined,
  most: number,
  read: (field: string, given: Given) => Read,
): Read[] {
  if (list && list.length > most)
    throw invalidField(field, `be a list of at most ${most}`, { reason: 'too_many', max: most });
  return (list ?? []).map((given, place) => read(`${field}[${place}]`, given));
}

function checkDistinct(list: string, name: string, keys: readonly string[]): void {
  const place = keys.findIndex((key, index) => keys.indexOf(key) < index);
  if (place >= 0)
    throw invalidField(`${list}[${place}].${name}`, 'differ from the others', { reason: 'repeated' });
}

function required(field: string, text: string | null): string {
  if (text === null) throw blankField(field);
  return text;
}

function readName(field: string, text: string, most: number = STUDY_LIMITS.nameCharacters): string {
  return required(field, readLine(field, text, most));
}

/** It may have several lines. Blank means none. */
function readText(field: string, text: string | null | undefined, maxCharacters: number): string | null {
  if (!text || isBlank(text)) return null;
  checkLength(field, text, maxCharacters);
  return text;
}

function readArm(
  field: string,
  { name, weight = 1, settings = {} }: NewStudy['arms'][number],
): Design['arms'][number] {
  const { hints, unsignedDailyLimit: limit, explanation } = settings;
  if (hints && new Set(hints).size < hints.length)
    throw invalidField(`${field}.settings.hints`, 'name each hint once', { reason: 'repeated' });
  return {
    name: readName(`${field}.name`, name),
    weight,
    settings: {
      ...settings,
      unsignedDailyLimit:
        limit === undefined
          ? undefined
          : toCredits(readAmountFromZero(`${field}.settings.unsignedDailyLimit`, limit)),
      explanation:
        readText(`${field}.settings.explanation`, explanation, STUDY_LIMITS.explanationCharacters) ??
        undefined,
    },
  };
}

function readCapacity(capacity: number | null = null): number | null {
  if (capacity === null || (capacity >= 1 && capacity <= STUDY_LIMITS.participants)) return capacity;
  throw invalidField('capacity', `be from 1 to ${STUDY_LIMITS.participants.toLocaleString('en')}`, {
    reason: 'out_of_range',
    min: 1,
    max: STUDY_LIMITS.participants,
  });
}

function readTask(field: string, { goal, text, afterSeconds }: Task): Task {
  return {
    goal,
    text: readLine(`${field}.text`, text, STUDY_LIMITS.taskCharacters) ?? undefined,
    afterSeconds: afterSeconds || undefined,
  };
}

function readConfederate(field: string, given: Confederate, taskCount: number): Confederate {
  const { balance, answer, answerDelaySeconds } = given;
  return {
    username: renamingField(`${field}.username`, () => readUsername(given.username)),
    name: readName(`${field}.name`, given.name, MAX_NAME_CHARACTERS),
    balance: balance === undefined ? undefined : toCredits(readAmountFromZero(`${field}.balance`, balance)),
    steps: readList(`${field}.steps`, given.steps, STUDY_LIMITS.stepsPerConfederate, (stepField, step) =>
      readStep(stepField, step, taskCount),
    ),
    answer,
    answerDelaySeconds: answerDelaySeconds || undefined,
  };
}

function renamingField(field: string, read: () => string): string {
  try {
    return read();
  } catch (error) {
    throw error instanceof ApiError ? atField(error, field) : error;
  }
}

function readStep(
  field: string,
  { action, afterTask, delaySeconds, amount, text }: Step,
  taskCount: number,
): Step {
  if (afterTask !== undefined && afterTask > taskCount)
    throw invalidField(`${field}.afterTask`, "be the number of one of the study's tasks", {
      reason: 'no_such_task',
    });
  const hasAmount = action === 'pay' || action === 'request';
  if (hasAmount && amount === undefined) throw missingField(`${field}.amount`);
  if (!hasAmount && amount !== undefined) throw invalidField(`${field}.amount`, `be left out for ${action}`);
  const words = readText(`${field}.text`, text, hasAmount ? MAX_NOTE_CHARACTERS : MAX_COMMENT_CHARACTERS);
  if (action !== 'befriend' && words === null) throw missingField(`${field}.text`);
  if (action === 'befriend' && words !== null)
    throw invalidField(`${field}.text`, 'be left out for befriend');
  return {
    action,
    afterTask,
    delaySeconds: delaySeconds || undefined,
    amount: amount === undefined ? undefined : toCredits(readAmount(`${field}.amount`, amount)),
    text: words ?? undefined,
  };
}

/** Participants are sent there, so it must be no script and no other app. */
function readSurveyURL(given: string | null | undefined): string | null {
  const text = readLine('surveyURL', given, STUDY_LIMITS.surveyURLCharacters);
  if (text === null) return null;
  const url = /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) ? new URL(text) : null;
  if (!url || url.username || url.password)
    throw invalidField('surveyURL', 'be an http or https address, without a username or password', {
      reason: 'not_an_address',
    });
  return text;
}
