// An order is a grant, a charge or a reset that has been reviewed and awaits confirmation.
import type {
  MintStandingOrder,
  OperationDone,
  Review,
  ReviewInput,
  Schedule,
} from '../../../../../src/client/index.ts';
import { hasCode } from '../../../api/errors.ts';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { isStartRefused } from '../../standing-orders/schedule-draft.ts';
import { admin } from '../queries.ts';

export type OrderKind = ReviewInput['kind'];

export interface Terms extends ReviewInput {
  amount: number;
  note: string;
  /** Makes a grant or charge a standing order. */
  schedule?: Schedule;
}

export interface Order {
  terms: Terms;
  review: Review;
  idempotencyKey: string;
  /** The key is that of an earlier order, which was given up while its outcome was unknown. */
  isReplacement: boolean;
}

export type OrderDone = OperationDone | MintStandingOrder;

/** Whether sending the order again cannot help, so that it needs a new review. */
export const isOutdated = (error: unknown): boolean =>
  hasCode(error, 'recipients_changed') || isStartRefused(error);

export function findOutcome({ terms, idempotencyKey }: Order): Promise<OrderDone | undefined> {
  return terms.schedule
    ? admin.findStandingOrderOutcome(idempotencyKey)
    : admin.findOperationOutcome(idempotencyKey);
}

export function sendOrder({ terms, review, idempotencyKey }: Order): Promise<OrderDone> {
  const { kind, schedule, ...rest } = terms;
  if (kind !== 'reset' && schedule)
    return admin.createStandingOrder({ ...rest, action: kind, schedule }, { idempotencyKey });
  const body = { ...rest, expectedCount: review.count };
  if (kind !== 'reset') return admin[kind](body, { idempotencyKey });
  const { amount: balance, note, group, expectedCount } = body;
  return withReauthentication(() => admin.reset({ balance, note, group, expectedCount }, { idempotencyKey }));
}
