// The words of a push. Where they can be, its sentences are those of the activity page, so each is translated once.
import type { PushedNotification, PushedPerson, PushMessage } from '../../../src/client/index.ts';
import { serverNote } from '../features/transactions/server-notes.ts';
import { formatAmount } from '../lib/format-amount.ts';
import { t } from '../lib/language/messages.ts';

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;

/** A notification is plain text, in which a name could otherwise reorder the words around it. */
function nameOf({ displayName, deleted }: PushedPerson): string {
  if (deleted) return t('Deleted user');
  const name = displayName.replace(/\p{Bidi_Control}/gu, '');
  return RIGHT_TO_LEFT.test(name) ? `\u2068${name}\u2069` : name;
}

export const unreadableText = (): string => t('You have a new notification');

/** A push replaces the shown one that has its tag. So a retry shows no second one, and nor does liking again and again. */
export function tagOf(notification: PushedNotification | undefined): string {
  if (!notification) return 'test';
  const { id, type, actor, transaction } = notification;
  const isRepeatable = type === 'like' || type === 'friend_request';
  return (isRepeatable ? [type, actor.id, transaction?.id] : [type, id]).join(':');
}

export function wordingOf({ siteName, notification, details }: PushMessage): { title: string; body: string } {
  if (!notification) return { title: t('Notifications work on this device'), body: siteName };
  const { type, actor, by } = notification;
  const amount =
    details?.amount === undefined ? undefined : formatAmount(details.amount, details.currencySign);
  const staff = by ? nameOf(by) : t("The site's operator", { context: 'subject of a sentence' });
  const staffTitle = (amount && staffMoneyTitleOf(type, staff, amount)) ?? staffTitleOf(type, staff);
  const who = nameOf(actor);
  const memberTitle = (amount && moneyTitleOf(notification, who, amount)) ?? memberTitleOf(notification, who);
  const orderTitle = standingOrderTitleOf(type);
  // Anyone can take any name, so the username comes first in the body.
  const named = staffTitle ? by : memberTitle && actor;
  const lines = [
    named ? named.username && `\u200e@${named.username}` : orderTitle && amount,
    type === 'recovery_issued'
      ? t('If you did not ask for it, make new recovery codes now.')
      : noteOf(notification, details?.note),
  ];
  return {
    title: staffTitle ?? memberTitle ?? orderTitle ?? unreadableText(),
    body: lines.filter(Boolean).join('\n'),
  };
}

function noteOf({ type, transaction }: PushedNotification, note = ''): string {
  const isRefund = transaction?.refundOf !== undefined && type !== 'comment';
  return serverNote(isRefund ? 'refund' : { grant_received: 'grant', charge_made: 'charge' }[type], note);
}

function moneyTitleOf({ type, transaction }: PushedNotification, who: string, amount: string) {
  switch (type) {
    case 'payment_received':
      if (transaction?.refundOf !== undefined) return t('{who} refunded you {amount}', { who, amount });
      if (transaction?.orderID !== undefined) return t('{who} bought from you for {amount}', { who, amount });
      if (transaction?.standingOrderID !== undefined)
        return t('{who} paid you {amount} by standing order', { who, amount });
      return t('{who} paid you {amount}', { who, amount });
    case 'request_received':
      return t('{who} asked you for {amount}', { who, amount });
    case 'request_approved':
      return t('{who} paid the {amount} that you asked for', { who, amount });
    case 'request_denied':
      return t('{who} denied your request for {amount}', { who, amount });
    case 'request_cancelled':
      return t('{who} cancelled their request for {amount}', { who, amount });
    case 'request_reminder':
      return t('{who} reminded you of their request for {amount}', { who, amount });
    case 'order_fulfilled':
      return t('{who} handed over your order of {amount}', { who, amount });
    case 'order_cancelled':
      return t('{who} cancelled your order of {amount}', { who, amount });
    default:
      return undefined;
  }
}

function memberTitleOf({ type, transaction, account: shared }: PushedNotification, who: string) {
  const account = shared && !shared.deleted && `@${shared.username}`;
  switch (type) {
    case 'payment_received':
      if (transaction?.refundOf !== undefined) return t('{who} sent you a refund', { who });
      if (transaction?.orderID !== undefined) return t('{who} bought something from you', { who });
      return t('{who} paid you', { who });
    case 'request_received':
      return t('{who} sent you a payment request', { who });
    case 'request_approved':
      return t('{who} paid your request', { who });
    case 'request_denied':
      return t('{who} denied your request', { who });
    case 'request_cancelled':
      return t('{who} cancelled their request', { who });
    case 'request_reminder':
      return t('{who} reminded you of their request', { who });
    case 'order_fulfilled':
      return t('{who} handed over your order', { who });
    case 'order_cancelled':
      return t('{who} cancelled your order', { who });
    case 'friend_request':
      return t('{who} asked to be your friend', { who });
    case 'friend_accepted':
      return t('{who} accepted your friend request', { who });
    case 'like':
      return t('{who} liked your transaction', { who });
    case 'comment':
      return t('{who} commented', { who });
    case 'account_joined':
      return account
        ? t('{who} added you to the shared account {account}', { who, account })
        : t('{who} added you to a shared account, which is now closed', { who });
    case 'account_role_changed':
      return account
        ? t('{who} changed your role or limit in the shared account {account}', { who, account })
        : t('{who} changed your role or limit in a shared account, which is now closed', { who });
    case 'account_left':
      return account
        ? t('{who} removed you from the shared account {account}', { who, account })
        : t('{who} removed you from a shared account, which is now closed', { who });
    default:
      return undefined;
  }
}

function standingOrderTitleOf(type: string) {
  return {
    run_skipped: t('A payment of a standing order was skipped, for lack of funds'),
    run_refused: t('A run of a standing order was refused, so it did not happen this time'),
    runs_missed: t('Some runs of a standing order were missed while the site was down'),
    standing_order_stopped: t('A standing order has been stopped, so there will be no more runs'),
  }[type];
}

function staffMoneyTitleOf(type: string, who: string, amount: string) {
  return {
    grant_received: t('{who} granted you {amount}', { who, amount }),
    charge_made: t('{who} charged you {amount}', { who, amount }),
    grant_undone: t('{who} took back a grant of {amount}', { who, amount }),
    charge_undone: t('{who} gave back a charge of {amount}', { who, amount }),
    balance_reset: t('{who} reset your balance to {amount}', { who, amount }),
    payment_reversed: t('{who} reversed a payment of {amount}', { who, amount }),
  }[type];
}

function staffTitleOf(type: string, who: string) {
  return {
    grant_received: t('{who} gave you a grant', { who }),
    charge_made: t('{who} charged you', { who }),
    grant_undone: t('{who} took back a grant', { who }),
    charge_undone: t('{who} gave back a charge', { who }),
    balance_reset: t('{who} started a new term', { who }),
    payment_reversed: t('{who} reversed a payment', { who }),
    recovery_issued: t('{who} made a recovery code for your account', { who }),
    role_changed: t('{who} changed your role', { who }),
    name_changed: t('{who} changed your name', { who }),
    name_hidden: t('{who} removed your name, which was reported', { who }),
    note_hidden: t('{who} hid a note of yours, which was reported', { who }),
    comment_hidden: t('{who} removed a comment of yours, which was reported', { who }),
    item_hidden: t('{who} took an item of yours out of the shop, after a report', { who }),
  }[type];
}
