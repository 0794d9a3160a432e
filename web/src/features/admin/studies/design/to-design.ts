// Turns the form's draft into what the server takes.
import type { NewStudy, StudyChanges } from '../../../../../../src/client/index.ts';
import type { Money } from '../../../../api/money.ts';
import { t } from '../../../../lib/language/messages.ts';
import { TIME_UNITS } from '../wording.ts';
import type { Delay, Draft, StepDraft } from './draft.ts';

/** Like the server's refusals, it names its field by a path such as `arms[0].name`. */
export class DraftMistake extends Error {
  readonly field: string;

  constructor(field: string, message: string) {
    super(message);
    this.field = field;
  }
}

export const movesMoney = ({ action }: StepDraft): boolean => action === 'pay' || action === 'request';

const secondsOf = ({ count, unit }: Delay): number | undefined =>
  Number(count) * TIME_UNITS[unit] || undefined;

export function toDesign(draft: Draft, { amountErrorOf, hundredthsOf }: Money): NewStudy {
  function amountOf(field: string, typed: string): number | undefined {
    if (typed.trim() === '') return undefined;
    const mistake = amountErrorOf(typed);
    if (mistake) throw new DraftMistake(field, mistake);
    return Number(hundredthsOf(typed)) / 100;
  }

  function toStep(step: StepDraft, field: string) {
    const afterTask = draft.tasks.findIndex(({ id }) => id === step.afterTaskId) + 1;
    if (step.afterTaskId && !afterTask)
      throw new DraftMistake(`${field}.afterTask`, t('That task has been removed. Choose another.'));
    return {
      action: step.action,
      afterTask: afterTask || undefined,
      delaySeconds: secondsOf(step.delay),
      amount: movesMoney(step) ? amountOf(`${field}.amount`, step.amount) : undefined,
      text: (step.action !== 'befriend' && step.text.trim()) || undefined,
    };
  }

  return {
    name: draft.name.trim(),
    consent: draft.consent.trim(),
    arms: draft.arms.map(({ name, weight, settings, limit, explanation }, place) => ({
      name: name.trim(),
      weight: Number(weight),
      settings: {
        ...settings,
        unsignedDailyLimit: amountOf(`arms[${place}].settings.unsignedDailyLimit`, limit),
        explanation: explanation.trim() || undefined,
      },
    })),
    tasks: draft.tasks.map(({ goal, text, after }) => ({
      goal,
      text: text.trim() || undefined,
      afterSeconds: secondsOf(after),
    })),
    confederates: draft.confederates.map(
      ({ username, name, balance, steps, answer, answerDelay }, place) => ({
        username: username.trim(),
        name: name.trim(),
        balance: amountOf(`confederates[${place}].balance`, balance),
        steps: steps.map((step, index) => toStep(step, `confederates[${place}].steps[${index}]`)),
        answer: answer || undefined,
        answerDelaySeconds: secondsOf(answerDelay),
      }),
    ),
    capacity: draft.capacity === '' ? null : Number(draft.capacity),
    seed: draft.seed.trim() || undefined,
    surveyURL: draft.surveyURL.trim() || null,
    completionCode: draft.completionCode.trim() || null,
    debriefing: draft.debriefing.trim() || null,
  };
}

const textOf = (value: unknown): string | undefined =>
  JSON.stringify(value, (_key, part: unknown) =>
    part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part,
  );

/** The fields of `wanted` that `saved` does not have yet. Sending only those cannot undo another organiser's change. */
export function changesFrom(saved: NewStudy, wanted: StudyChanges): StudyChanges {
  return Object.fromEntries(
    Object.entries(wanted).filter(
      ([name, value]) => value !== undefined && textOf(value) !== textOf(saved[name as keyof NewStudy]),
    ),
  );
}
