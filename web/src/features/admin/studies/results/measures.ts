// Turns the server's results, which are by arm, into measures that set the arms side by side.
import {
  type ArmResults,
  CEREMONIES,
  type CeremonyResults,
  type Median,
  type Proportion,
  type Task,
} from '../../../../../../src/client/index.ts';
import { t, textLocale } from '../../../../lib/language/messages.ts';
import { TIME_UNITS, taskTitleOf } from '../wording.ts';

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

const PROMPT_TITLES: Record<CeremonyResults['ceremony'], string> = {
  sign_up: t('Sign-up prompts'),
  sign_in: t('Sign-in prompts'),
  reauthentication: t('Passkey check prompts'),
  passkey_added: t('Adding a passkey prompts'),
  payment_signed: t('Signing a payment prompts'),
};

const percent = new Intl.NumberFormat(undefined, { style: 'percent' });
// Rounding must not turn "nearly everyone" into everyone, nor "hardly anyone" into nobody.
const formatShare = (share: number, { count, total }: Proportion): string =>
  percent.format(Math.min(Math.max(share, count > 0 ? 0.01 : 0), count < total ? 0.99 : 1));

const noBar = (label: string): Bar => ({
  label,
  figure: t('None yet'),
  details: [],
  length: null,
  low: null,
  high: null,
});

function shareBar(label: string, proportion: Proportion | undefined, ...more: string[]): Bar {
  if (!proportion) return noBar(label);
  const { count, total, share, low, high } = proportion;
  if (share === null || low === null || high === null) return noBar(label);
  const figures = t('{count, number} of {total, number}, interval {low} to {high}', {
    count,
    total,
    low: formatShare(low, proportion),
    high: formatShare(high, proportion),
  });
  const details = [figures, ...more];
  return { label, figure: formatShare(share, proportion), details, length: share, low, high };
}

/** Writes every time of one measure in the same unit, so that the arms can be compared at a glance. */
function timeFormatFor(longestSeconds: number): (seconds: number) => string {
  const unit =
    (['day', 'hour', 'minute'] as const).find((each) => longestSeconds >= 3 * TIME_UNITS[each]) ?? 'second';
  const format = new Intl.NumberFormat(textLocale(), { style: 'unit', unit, maximumSignificantDigits: 3 });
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
    if (low === null || high === null)
      return {
        ...bar,
        details: [t('{count, plural, other {# measured}}, too few for an interval', { count })],
      };
    const details = [
      t('{count, plural, other {# measured}}, interval {low} to {high}', {
        count,
        low: show(low),
        high: show(high),
      }),
    ];
    return { ...bar, details, low: low / axisEnd, high: high / axisEnd };
  });
  return [{ title, bars }];
}

type PromptRow = { label: string; prompts?: CeremonyResults };

/** The methods of one ceremony share a measure, so that one arm's autofill stands beside another's button. */
function promptsByCeremony(arms: ArmResults[]): { title: string; rows: PromptRow[] }[] {
  return CEREMONIES.map((ceremony) => ({
    title: PROMPT_TITLES[ceremony],
    rows: arms.flatMap(({ name, ceremonies }): PromptRow[] => {
      const met = ceremonies.filter((each) => each.ceremony === ceremony);
      if (met.length === 0) return [{ label: name }];
      return met.map((prompts) => ({
        label: t(
          '{method, select, button {{arm} (by button)} autofill {{arm} (by autofill)} other {{arm} (method unknown)}}',
          { arm: name, method: prompts.method ?? 'unknown' },
        ),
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
    step(t('Saw a passkey prompt'), (arm) => arm.sawPrompt),
    step(t('Signed up', { context: 'participants' }), (arm) => arm.signedUp),
    ...tasks.map((task, place) => step(taskTitleOf(task, place), (arm) => arm.tasks[place]?.done)),
    // Without tasks, whoever has signed up has completed.
    ...(tasks.length > 0 ? [step(t('Completed', { context: 'participants' }), (arm) => arm.completed)] : []),
  ];
}

export function timesOf(arms: ArmResults[], tasks: Task[]): Measure[] {
  const byArm = (title: string, of: (arm: ArmResults) => Median | undefined): Measure[] =>
    timeMeasure(
      title,
      arms.map((arm) => ({ label: arm.name, times: of(arm) })),
    );
  return [
    ...byArm(t('From consent to sign-up'), (arm) => arm.signUpSeconds),
    ...tasks.flatMap((task, place) =>
      byArm(taskTitleOf(task, place), (arm) => arm.tasks[place]?.secondsTaken),
    ),
    ...promptsByCeremony(arms).flatMap(({ title, rows }) =>
      timeMeasure(
        title,
        rows.map(({ label, prompts }) => ({ label, times: prompts?.durationMs })),
        1000,
      ),
    ),
  ];
}

function describePrompts({ participants, outcomes, refused }: CeremonyResults): string[] {
  const { cancelled, timeout, abandoned, unsupported, error } = outcomes;
  const failures = [
    cancelled && t('{count, plural, other {# cancelled}}', { count: cancelled }),
    timeout && t('{count, plural, other {# timed out}}', { count: timeout }),
    abandoned && t('{count, plural, other {# abandoned or still open}}', { count: abandoned }),
    unsupported && t('{count, plural, other {# unsupported}}', { count: unsupported }),
    error && t('{count, plural, other {# with an error}}', { count: error }),
    refused && t('{count, plural, other {# refused by the server}}', { count: refused }),
  ].filter(Boolean);
  const whose = t('From {count, plural, one {# person} other {# people}}', { count: participants });
  return failures.length === 0
    ? [whose]
    : [whose, `${t('Others:', { context: 'passkey prompts' })} ${failures.join(' · ')}`];
}

export function promptsOf(arms: ArmResults[]): Measure[] {
  return promptsByCeremony(arms).map(({ title, rows }) => ({
    title,
    bars: rows.map(({ label, prompts }) =>
      prompts ? shareBar(label, prompts.succeeded, ...describePrompts(prompts)) : noBar(label),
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
  return [headcount(t('Taking part'), 'joined'), headcount(t('Withdrew'), 'withdrawn')];
}
