// What the pages of a member's standing order and the console's list have in common.
import type { ReactNode } from 'react';
import type { StandingOrder, StopReason } from '../../../../src/client/index.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';

export type OrderState = Pick<StandingOrder, 'status' | 'stopReason' | 'dateNext'>;

export const STATUS_LABELS: Record<OrderState['status'], string> = {
  active: t('Active', { context: 'standing order' }),
  paused: t('Paused', { context: 'standing order' }),
  finished: t('Finished', { context: 'standing order' }),
  cancelled: t('Cancelled', { context: 'standing order' }),
  stopped: t('Stopped', { context: 'standing order' }),
};

const STOP_REASONS: Record<string, string> = {
  block: t('It stopped because you blocked the other person.'),
  // This may be a deletion or their block, and a block is not to be revealed.
  unavailable: t('It stopped because the other side can no longer be reached.'),
  suspension: t('It stopped because the account that made it was suspended.'),
  role: t('It stopped because whoever made it is no longer an organiser.'),
  membership: t('It stopped because whoever made it can no longer pay from this account.'),
  passkey_removed: t('It stopped because the passkey that signed it was removed.'),
  sign_in_ended: t(
    'It stopped because the sign-in that made it was ended from another device, or the account was recovered.',
  ),
  note_hidden: t('It stopped because staff hid its note.'),
  reset: t('It stopped because the balances were reset for a new term.'),
} satisfies Record<StopReason, string>;

/** For a row's small print. */
export function Status({ order: { status, dateNext } }: { order: OrderState }): ReactNode {
  return dateNext === null ? (
    <strong>{STATUS_LABELS[status]}</strong>
  ) : (
    <span>{t('Next: {date}', { date: formatDateTime(dateNext) })}</span>
  );
}

export function WhyStopped({ order: { stopReason } }: { order: OrderState }): ReactNode {
  const reason = stopReason && STOP_REASONS[stopReason];
  return reason && <p>{reason}</p>;
}
