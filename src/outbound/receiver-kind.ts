import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import type { OutboundRequest } from './calls/caller.ts';
import type { Receiver } from './receivers.ts';

interface Message<Notification> {
  /** The same in every attempt. */
  id: string;
  type: string;
  createdAt: number;
  /** As its recipient may see it now. A test has none. */
  notification?: Notification;
}

/**
 * - `unwanted`: the receiver does not take this message, which is dropped.
 * - `not_allowed`, `secret_changed`: the receiver can take none at present. Its log says so.
 * - `gone`: the receiver has ended, and is deleted with all of its deliveries.
 */
export type NotSent = 'unwanted' | 'not_allowed' | 'secret_changed' | 'gone';

/** `retry` tries again later, `failed` gives this message up, and `gone` deletes the receiver. */
export type Verdict = 'delivered' | 'retry' | 'failed' | 'gone';

/** All in which webhooks and push differ. The dispatcher does the rest, and calls for no suspended or deleted account. */
export interface ReceiverKind<Notification> {
  /** Runs just before each call, outside any transaction. The request is posted to the receiver's URL. */
  prepare(
    queries: Queries,
    receiver: Receiver,
    message: Message<Notification>,
  ): Promise<OutboundRequest | NotSent>;
  /** Judges an answer's HTTP status. A call that gets no answer is always tried again. */
  judge(status: number): Verdict;
  /** Deletes a receiver that is `gone`, if that takes more than `removeReceivers`. */
  end?(transaction: DatabaseTransaction, receiver: Receiver): Promise<void>;
}

export type ReceiverKinds<Notification> = Partial<Record<Receiver['kind'], ReceiverKind<Notification>>>;
