// What the design form holds. Numbers are kept as they were typed, and each row has an id for as long as it is edited.
import type { ArmSettings, Confederate, Study, Task } from '../../../../../../src/client/index.ts';
import type { Money } from '../../../../api/money.ts';
import { t } from '../../../../lib/language/messages.ts';
import { inWholeUnits, type TimeUnit } from '../wording.ts';

export interface Delay {
  count: string;
  unit: TimeUnit;
}

export interface ArmDraft {
  id: string;
  name: string;
  weight: string;
  settings: Omit<ArmSettings, 'unsignedDailyLimit' | 'explanation'>;
  limit: string;
  explanation: string;
}

export interface TaskDraft {
  id: string;
  goal: Task['goal'];
  text: string;
  after: Delay;
}

export interface StepDraft {
  id: string;
  action: NonNullable<Confederate['steps']>[number]['action'];
  /** Empty for sign-up. A task's number would go wrong when an earlier task is removed. */
  afterTaskId: string;
  delay: Delay;
  amount: string;
  text: string;
}

export interface ConfederateDraft {
  id: string;
  username: string;
  name: string;
  balance: string;
  steps: StepDraft[];
  answer: NonNullable<Confederate['answer']> | '';
  answerDelay: Delay;
}

export interface Draft {
  name: string;
  consent: string;
  arms: ArmDraft[];
  tasks: TaskDraft[];
  confederates: ConfederateDraft[];
  capacity: string;
  seed: string;
  surveyURL: string;
  completionCode: string;
  debriefing: string;
}

const NO_DELAY: Delay = { count: '', unit: 'minute' };

export function newArm(others: ArmDraft[]): ArmDraft {
  let number = others.length + 1;
  while (others.some(({ name }) => name === t('Arm {number}', { number }))) number++;
  return {
    id: crypto.randomUUID(),
    name: t('Arm {number}', { number }),
    weight: '1',
    settings: {},
    limit: '',
    explanation: '',
  };
}

export const newTask = (): TaskDraft => ({
  id: crypto.randomUUID(),
  goal: 'sign_in',
  text: '',
  after: NO_DELAY,
});

export const newStep = (): StepDraft => ({
  id: crypto.randomUUID(),
  action: 'befriend',
  afterTaskId: '',
  delay: NO_DELAY,
  amount: '',
  text: '',
});

export const newConfederate = (): ConfederateDraft => ({
  id: crypto.randomUUID(),
  username: '',
  name: '',
  balance: '',
  steps: [newStep()],
  answer: '',
  answerDelay: NO_DELAY,
});

/** A whole study but for its name. Its arms differ only at sign-in, so its task is to sign in. */
export const FIRST_DRAFT: Draft = {
  name: '',
  consent: [
    t(
      'We are studying how people use passkeys. You will make an account on this site, whose money is not real, and do a few short tasks.',
    ),
    t(
      'We record how each passkey prompt ends and how long it takes, your kind of browser and passkey, and what you do here, such as paying or signing in. The data holds a pseudonym, and not your name or your notes. Your fingerprint, face and PIN never leave your device.',
    ),
    t(
      'Apart from the study, the site keeps your account, its payments and a log of its sign-ins, also if you withdraw. We could work out which account is behind a pseudonym.',
    ),
    t('Taking part is your choice.'),
  ].join('\n\n'),
  arms: [
    { id: '0', name: t('Button'), weight: '1', settings: { autofill: false }, limit: '', explanation: '' },
    { id: '1', name: t('Autofill'), weight: '1', settings: { autofill: true }, limit: '', explanation: '' },
  ],
  tasks: [{ id: '0', goal: 'sign_in', text: '', after: NO_DELAY }],
  confederates: [],
  capacity: '',
  seed: '',
  surveyURL: '',
  completionCode: '',
  debriefing: '',
};

function delayOf(seconds: number | undefined): Delay {
  if (!seconds) return NO_DELAY;
  const { count, unit } = inWholeUnits(seconds);
  return { count: String(count), unit };
}

export function draftOf(study: Study, { formatForInput }: Money): Draft {
  const typed = (amount: number | undefined): string => (amount === undefined ? '' : formatForInput(amount));
  return {
    name: study.name,
    consent: study.consent,
    arms: study.arms.map(
      ({ name, weight, settings: { unsignedDailyLimit, explanation = '', ...settings } }, place) => ({
        id: String(place),
        name,
        weight: String(weight),
        settings,
        limit: typed(unsignedDailyLimit),
        explanation,
      }),
    ),
    tasks: study.tasks.map(({ goal, text = '', afterSeconds }, place) => ({
      id: String(place),
      goal,
      text,
      after: delayOf(afterSeconds),
    })),
    confederates: study.confederates.map((confederate, place) => ({
      id: String(place),
      username: confederate.username,
      name: confederate.name,
      balance: typed(confederate.balance),
      steps: (confederate.steps ?? []).map(
        ({ action, afterTask, delaySeconds, amount, text = '' }, step) => ({
          id: String(step),
          action,
          afterTaskId: afterTask === undefined ? '' : String(afterTask - 1),
          delay: delayOf(delaySeconds),
          amount: typed(amount),
          text,
        }),
      ),
      answer: confederate.answer ?? '',
      answerDelay: delayOf(confederate.answerDelaySeconds),
    })),
    capacity: String(study.capacity ?? ''),
    seed: study.seed,
    surveyURL: study.surveyURL ?? '',
    completionCode: study.completionCode ?? '',
    debriefing: study.debriefing ?? '',
  };
}
