// An order is a grant, a charge or a reset that has been reviewed and awaits confirmation.
import type { OperationDone, Review, ReviewInput } from '../../../../../src/client/index.ts';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { admin } from '../queries.ts';

export type OrderKind = ReviewInput['kind'];

export interface Terms extends ReviewInput {
  amount: number;
  note: string;
}

export interface Order {
  terms: Terms;
  review: Review;
  idempotencyKey: string;
  /** The key is that of an earlier order, which was given up while its outcome was unknown. */
  isReplacement: boolean;
}

export function sendOrder({ terms, review, idempotencyKey }: Order): Promise<OperationDone> {
  const { kind, ...body } = { ...terms, expectedCount: review.count };
  if (kind !== 'reset') return admin[kind](body, { idempotencyKey });
  const { amount: balance, note, group, expectedCount } = body;
  return withReauthentication(() => admin.reset({ balance, note, group, expectedCount }, { idempotencyKey }));
}
