// What the pages of a member's standing order and the console's list have in common.
import type { ReactNode } from 'react';
import type { StandingOrder, StopReason } from '../../../../src/client/index.ts';
import { formatDateTime } from '../../lib/dates.ts';

export type OrderState = Pick<StandingOrder, 'status' | 'stopReason' | 'dateNext'>;

export const STATUS_LABELS: Record<OrderState['status'], string> = {
  active: 'Active',
  paused: 'Paused',
  finished: 'Finished',
  cancelled: 'Cancelled',
  stopped: 'Stopped',
};

const STOP_REASONS: Record<string, string> = {
  block: 'you blocked the other person',
  // This may be a deletion or their block, and a block is not to be revealed.
  unavailable: 'the other side can no longer be reached',
  suspension: 'the account that made it was suspended',
  role: 'whoever made it is no longer an organiser',
  membership: 'whoever made it can no longer pay from this account',
  passkey_removed: 'the passkey that signed it was removed',
  sign_in_ended: 'the sign-in that made it was ended from another device, or the account was recovered',
  note_hidden: 'staff hid its note',
  reset: 'the balances were reset for a new term',
} satisfies Record<StopReason, string>;

/** For a row's small print. */
export function Status({ order: { status, dateNext } }: { order: OrderState }): ReactNode {
  return dateNext === null ? (
    <strong>{STATUS_LABELS[status]}</strong>
  ) : (
    <span>Next: {formatDateTime(dateNext)}</span>
  );
}

export function WhyStopped({ order: { stopReason } }: { order: OrderState }): ReactNode {
  const reason = stopReason && STOP_REASONS[stopReason];
  return reason && <p>It stopped because {reason}.</p>;
}
