import type { Study, Task } from '../../../../../src/client/index.ts';
import { labelled, t, textLocale } from '../../../lib/language/messages.ts';
import { GOALS } from '../../study/views/goals.ts';

export const STUDIES_PATH = '/app/admin/studies';
export const pathOf = (id: number, rest = ''): string => `${STUDIES_PATH}/${id}${rest}`;
export const copyPathOf = (id: number): string => `${STUDIES_PATH}/new?copy=${id}`;

export function statusOf({ open, capacity, joinedCount }: Study): 'open' | 'full' | 'closed' {
  if (!open) return 'closed';
  return capacity !== null && joinedCount >= capacity ? 'full' : 'open';
}

export const describeTask = ({ goal, text }: Task): string => text || GOALS[goal].text;

export const taskTitleOf = (task: Task, place: number): string =>
  labelled(t('Task {number}', { number: place + 1 }), describeTask(task));

export const TIME_UNITS = { second: 1, minute: 60, hour: 3600, day: 86_400 };
export type TimeUnit = keyof typeof TIME_UNITS;

/** In the largest unit that leaves no fraction. */
export function inWholeUnits(seconds: number): { count: number; unit: TimeUnit } {
  const unit =
    (['day', 'hour', 'minute'] as const).find((each) => seconds % TIME_UNITS[each] === 0) ?? 'second';
  return { count: seconds / TIME_UNITS[unit], unit };
}

export function describeDelay(seconds: number): string {
  const { count, unit } = inWholeUnits(seconds);
  return count.toLocaleString(textLocale(), { style: 'unit', unit, unitDisplay: 'long' });
}

export const DEEDS = {
  befriend: t('Sends a friend request'),
  pay: t('Pays them'),
  request: t('Asks them for money'),
  comment: t('Comments on their payment'),
  approve: t('Pays their requests'),
  deny: t('Denies their requests'),
  accept_friend: t('Accepts their friend requests'),
};
