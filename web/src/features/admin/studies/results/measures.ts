// Turns the server's results, which are by arm, into measures that set the arms side by side.
import {
  type ArmResults,
  CEREMONIES,
  type CeremonyResults,
  type Median,
  type Proportion,
  type Task,
} from '../../../../../../src/client/index.ts';
import { countPeople } from '../../counts.ts';
import { describeTask, TIME_UNITS } from '../wording.ts';

export interface Bar {
  /** The arm's name, and for prompts their method. */
  label: string;
  figure: string;
  details: string[];
  /** It and the ends of its interval are from 0 to 1. */
  length: number | null;
  low: number | null;
  high: number | null;
}

export interface Measure {
  title: string;
  bars: Bar[];
}

const CEREMONY_NAMES: Record<CeremonyResults['ceremony'], string> = {
  sign_up: 'Sign-up',
  sign_in: 'Sign-in',
  reauthentication: 'Passkey check',
  passkey_added: 'Adding a passkey',
  payment_signed: 'Signing a payment',
};
const FAILURES = {
  cancelled: 'cancelled',
  timeout: 'timed out',
  abandoned: 'abandoned or still open',
  unsupported: 'unsupported',
  error: 'with an error',
};

const percent = new Intl.NumberFormat(undefined, { style: 'percent' });
// Rounding must not turn "nearly everyone" into everyone, nor "hardly anyone" into nobody.
const formatShare = (share: number, { count, total }: Proportion): string =>
  percent.format(Math.min(Math.max(share, count > 0 ? 0.01 : 0), count < total ? 0.99 : 1));

const noBar = (label: string): Bar => ({
  label,
  figure: 'None yet',
  details: [],
  length: null,
  low: null,
  high: null,
});

function shareBar(label: string, proportion: Proportion | undefined, ...more: string[]): Bar {
  if (!proportion) return noBar(label);
  const { count, total, share, low, high } = proportion;
  if (share === null || low === null || high === null) return noBar(label);
  const interval = `${formatShare(low, proportion)} to ${formatShare(high, proportion)}`;
  const details = [`${count.toLocaleString()} of ${total.toLocaleString()}, interval ${interval}`, ...more];
  return { label, figure: formatShare(share, proportion), details, length: share, low, high };
}

/** Writes every time of one measure in the same unit, so that the arms can be compared at a glance. */
function timeFormatFor(longestSeconds: number): (seconds: number) => string {
  const unit =
    (['day', 'hour', 'minute'] as const).find((each) => longestSeconds >= 3 * TIME_UNITS[each]) ?? 'second';
  const format = new Intl.NumberFormat(undefined, { style: 'unit', unit, maximumSignificantDigits: 3 });
  return (seconds) => format.format(seconds / TIME_UNITS[unit]);
}

function timeMeasure(title: string, rows: { label: string; times?: Median }[], perSecond = 1): Measure[] {
  if (!rows.some(({ times }) => times?.count)) return [];
  const format = timeFormatFor(Math.max(...rows.map(({ times }) => times?.median ?? 0)) / perSecond);
  const show = (time: number): string => format(time / perSecond);
  const axisEnd = Math.max(...rows.map(({ times }) => times?.high ?? times?.median ?? 0)) || 1;
  const bars = rows.map(({ label, times }): Bar => {
    const { count = 0, median = null, low = null, high = null } = times ?? {};
    if (median === null) return noBar(label);
    const bar = { ...noBar(label), figure: show(median), length: median / axisEnd };
    const measured = `${count.toLocaleString()} measured`;
    if (low === null || high === null) return { ...bar, details: [`${measured}, too few for an interval`] };
    const details = [`${measured}, interval ${show(low)} to ${show(high)}`];
    return { ...bar, details, low: low / axisEnd, high: high / axisEnd };
  });
  return [{ title, bars }];
}

const taskTitle = (task: Task, place: number): string => `Task ${place + 1}: ${describeTask(task)}`;

type PromptRow = { label: string; prompts?: CeremonyResults };

/** The methods of one ceremony share a measure, so that one arm's autofill stands beside another's button. */
function promptsByCeremony(arms: ArmResults[]): { title: string; rows: PromptRow[] }[] {
  return CEREMONIES.map((ceremony) => ({
    title: `${CEREMONY_NAMES[ceremony]} prompts`,
    rows: arms.flatMap(({ name, ceremonies }): PromptRow[] => {
      const met = ceremonies.filter((each) => each.ceremony === ceremony);
      if (met.length === 0) return [{ label: name }];
      return met.map((prompts) => ({
        label: `${name} (${prompts.method ? `by ${prompts.method}` : 'method unknown'})`,
        prompts,
      }));
    }),
  })).filter(({ rows }) => rows.some(({ prompts }) => prompts));
}

export function funnelOf(arms: ArmResults[], tasks: Task[]): Measure[] {
  const step = (title: string, of: (arm: ArmResults) => Proportion | undefined): Measure => ({
    title,
    bars: arms.map((arm) => shareBar(arm.name, of(arm))),
  });
  return [
    step('Saw a passkey prompt', (arm) => arm.sawPrompt),
    step('Signed up', (arm) => arm.signedUp),
    ...tasks.map((task, place) => step(taskTitle(task, place), (arm) => arm.tasks[place]?.done)),
    // Without tasks, whoever has signed up has completed.
    ...(tasks.length > 0 ? [step('Completed', (arm) => arm.completed)] : []),
  ];
}

export function timesOf(arms: ArmResults[], tasks: Task[]): Measure[] {
  const byArm = (title: string, of: (arm: ArmResults) => Median | undefined): Measure[] =>
    timeMeasure(
      title,
      arms.map((arm) => ({ label: arm.name, times: of(arm) })),
    );
  return [
    ...byArm('From consent to sign-up', (arm) => arm.signUpSeconds),
    ...tasks.flatMap((task, place) => byArm(taskTitle(task, place), (arm) => arm.tasks[place]?.secondsTaken)),
    ...promptsByCeremony(arms).flatMap(({ title, rows }) =>
      timeMeasure(
        title,
        rows.map(({ label, prompts }) => ({ label, times: prompts?.durationMs })),
        1000,
      ),
    ),
  ];
}

function describePrompts({ participants, outcomes, refused }: CeremonyResults): string {
  const failures = [
    ...Object.entries(FAILURES).map(([name, words]) => ({
      words,
      count: outcomes[name as keyof typeof FAILURES],
    })),
    { words: 'refused by the server', count: refused },
  ].filter(({ count }) => count > 0);
  const whose = `From ${countPeople(participants)}`;
  if (failures.length === 0) return whose;
  return `${whose}. Others: ${failures.map(({ count, words }) => `${count.toLocaleString()} ${words}`).join(', ')}`;
}

export function promptsOf(arms: ArmResults[]): Measure[] {
  return promptsByCeremony(arms).map(({ title, rows }) => ({
    title,
    bars: rows.map(({ label, prompts }) =>
      prompts ? shareBar(label, prompts.succeeded, describePrompts(prompts)) : noBar(label),
    ),
  }));
}

export function headcountsOf(arms: ArmResults[]): Measure[] {
  const most = Math.max(...arms.flatMap(({ joined, withdrawn }) => [joined, withdrawn]));
  const headcount = (title: string, field: 'joined' | 'withdrawn'): Measure => ({
    title,
    bars: arms.map((arm) => ({
      ...noBar(arm.name),
      figure: arm[field].toLocaleString(),
      length: arm[field] / most,
    })),
  });
  return [headcount('Taking part', 'joined'), headcount('Withdrew', 'withdrawn')];
}
