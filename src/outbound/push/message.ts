// What a push carries. It holds no sentence, since the service worker words it.
import { shorten } from '../../api/text.ts';
import type { PushedNotification, PushedPerson, PushMessage } from './message-types.ts';

// A service need take only 3,993 bytes of text. JSON spends at most 6 on a code unit of a note, and 3 on one of a name.
const NOTE_LIMITS = [140, 300] as const;
const NAME_LIMITS = [40, 100] as const;

interface Texts {
  amount?: number;
  note?: string;
}

/** What a push takes from a notification, as its recipient may see that now. */
export type Described = PushedNotification & {
  transaction?: Texts;
  standingOrder?: Texts;
  movement?: Texts & { amount: number; balance: number };
  comment?: { text: string };
};

interface Showing {
  showsDetails: boolean;
  language?: string;
  siteName: string;
  currencySign: string;
}

function cut(text: string, [characters, codeUnits]: readonly [number, number]): string {
  const start = shorten(text, characters, codeUnits);
  return start === text ? text : `${start}…`;
}

const personOf = ({ id, username, displayName, deleted }: PushedPerson): PushedPerson => ({
  id,
  username,
  displayName: cut(displayName, NAME_LIMITS),
  deleted,
});

function detailsOf(notification: Described, currencySign: string): PushMessage['details'] {
  const { type, transaction, standingOrder, movement, comment } = notification;
  const subject = transaction ?? standingOrder ?? movement;
  const note = type === 'comment' ? comment?.text : subject?.note;
  const amount = subject?.amount === undefined ? undefined : Math.abs(subject.amount);
  return {
    currencySign,
    amount: type === 'balance_reset' ? movement?.balance : amount,
    note: note ? cut(note, NOTE_LIMITS) : undefined,
  };
}

/** Each field is picked by name, so that no amount or note can reach a device that is not to show them. */
function outlineOf(notification: Described): PushedNotification {
  const { id, type, actor, by, transaction, comment, account, standingOrder } = notification;
  return {
    id,
    type,
    actor: personOf(actor),
    by: by && personOf(by),
    account: account && personOf(account),
    transaction: transaction && {
      id: transaction.id,
      orderID: transaction.orderID,
      refundOf: transaction.refundOf,
      standingOrderID: transaction.standingOrderID,
    },
    comment: comment && { id: comment.id },
    standingOrder: standingOrder && { id: standingOrder.id, action: standingOrder.action },
  };
}

/** @param notification A test has none. */
export function messageOf(notification: Described | undefined, showing: Showing): PushMessage {
  return {
    language: showing.language,
    siteName: cut(showing.siteName, NAME_LIMITS),
    notification: notification && outlineOf(notification),
    details: notification && showing.showsDetails ? detailsOf(notification, showing.currencySign) : undefined,
  };
}
