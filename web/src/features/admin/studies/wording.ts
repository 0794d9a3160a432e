import type { Study, Task } from '../../../../../src/client/index.ts';
import { GOALS } from '../../study/views/goals.ts';
import { countOf } from '../counts.ts';

export const STUDIES_PATH = '/app/admin/studies';
export const pathOf = (id: number, rest = ''): string => `${STUDIES_PATH}/${id}${rest}`;
export const copyPathOf = (id: number): string => `${STUDIES_PATH}/new?copy=${id}`;

export function statusOf({ open, capacity, joinedCount }: Study): 'Open' | 'Full' | 'Closed' {
  if (!open) return 'Closed';
  return capacity !== null && joinedCount >= capacity ? 'Full' : 'Open';
}

export const describeTask = ({ goal, text }: Task): string => text || GOALS[goal].text;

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
  return countOf(count, unit);
}

export const DEEDS = {
  befriend: 'Sends a friend request',
  pay: 'Pays them',
  request: 'Asks them for money',
  comment: 'Comments on their payment',
  approve: 'Pays their requests',
  deny: 'Denies their requests',
  accept_friend: 'Accepts their friend requests',
};
