// Refusals about payments, requests, standing orders and the shop.
import { t } from '../../lib/language/messages.ts';
import type { Wordings } from './facts.ts';

export const PAYMENTS: Wordings = {
  insufficient_funds: ({ balance, credit, amount }, money) =>
    credit
      ? t('Your balance of {balance}, with your credit of {credit}, does not cover {amount}.', {
          balance: money(balance),
          credit: money(credit),
          amount: money(amount),
        })
      : t('Your balance of {balance} does not cover {amount}.', {
          balance: money(balance),
          amount: money(amount),
        }),
  self_transaction: t('You cannot pay or ask yourself.'),
  'self_transaction.buying': t('You cannot buy from yourself.'),
  signature_required: ({ left }, money) =>
    t('Your daily limit leaves {amount} to pay without a signature.', { amount: money(left) }),
  'signature_required.above_limit': ({ limit }, money) =>
    t('Your daily limit allows {amount} without a signature.', { amount: money(limit) }),
  spender_limit: ({ left }, money) =>
    t('Your daily limit in this shared account leaves {amount} to pay.', { amount: money(left) }),
  'spender_limit.above_limit': ({ limit }, money) =>
    t('Your daily limit in this shared account is {amount}.', { amount: money(limit) }),
  token_limit: ({ left }, money) => t("This token's daily limit leaves {amount}.", { amount: money(left) }),
  unexpected_statement: t('The server asked for a signature on something else.'),
  app_attest_required: t('This payment must be made in the iOS app, which signs it.'),
  app_attest_invalid: t("The app's signature is refused."),
  oversight_changed: t('Organisers now see new payments and requests, so this one was not sent.'),
  idempotency_conflict: t('This was not sent, because the earlier one went through after all.'),
  supply_exhausted: t('The mint has reached its limit, so no money was moved.'),
  'supply_exhausted.balance': t('A balance would pass its limit, so no money was moved.'),
  'supply_exhausted.opening': t('The mint has reached its limit and cannot fund another account.'),
  'supply_exhausted.closing': t('The mint has reached its limit and cannot close this account.'),

  too_many_pending: ({ max }) =>
    t(
      'You can have at most {max, plural, one {# request} other {# requests}} pending. Cancel some, or wait for their answers.',
      { max },
    ),
  'too_many_pending.to_one': ({ max }) =>
    t(
      'You can have at most {max, plural, one {# request} other {# requests}} pending to one person. Cancel some, or wait for their answers.',
      { max },
    ),
  not_pending: ({ status }) =>
    t(
      '{status, select, settled {This request was already paid.} denied {This request was already denied.} cancelled {This request was already cancelled.} other {This request is no longer waiting.}}',
      { status },
    ),
  'not_pending.split': t('No share of this split is still waiting.'),
  already_reminded: t('A request can have only one reminder in 24 hours.'),
  'not_allowed.not_the_asker': t('Only the person who made the request can do this.'),
  'not_allowed.not_the_asked': t('Only the person who was asked can answer a request.'),
  'not_allowed.reminding': t('You can no longer remind those who have not answered.'),
  split_not_found: t('There is no such split, or it is not yours to see.'),

  transaction_not_found: t('There is no such transaction, or it is not yours to see.'),
  receipt_not_found: t('This transaction has no receipt, or it is not yours to see.'),
  not_settled: ({ status }) =>
    t(
      '{status, select, denied {This request is denied, so it has moved no money.} cancelled {This request is cancelled, so it has moved no money.} other {This request is pending, so it has moved no money.}}',
      { status },
    ),
  already_refunded: t('This payment has already been paid back.'),
  'already_refunded.partly': ({ left }, money) =>
    t('Only {amount} of this payment is left to pay back.', { amount: money(left) }),
  not_refundable: t('This is itself a refund. Make a new payment instead.'),
  'not_allowed.not_the_payee': t('Only whoever was paid can refund a payment.'),
  'not_allowed.not_a_party': t('Only the two parties to a transaction can do this.'),
  cannot_widen: ({ audience }) =>
    t(
      '{audience, select, private {It is private, and nobody can widen that.} other {It is for friends only, and nobody can widen that.}}',
      { audience },
    ),
  comment_not_found: t('There is no such comment, or it is not yours to see.'),
  too_many_comments: ({ max }) =>
    t('You can have at most {max, plural, one {# comment} other {# comments}} on one transaction.', { max }),
  'not_allowed.deleting_comment': t("Only its author and the transaction's parties can delete a comment."),
  'not_allowed.reacting': t('You can no longer like or comment on this transaction.'),

  standing_order_not_found: t('There is no such standing order, or it is not yours to see.'),
  standing_order_ended: ({ status }) =>
    t(
      '{status, select, cancelled {This standing order is already cancelled.} other {This standing order has already ended.}}',
      { status },
    ),
  too_many_standing_orders: ({ max }) =>
    t(
      'An account can have {max, plural, one {# standing order that is} other {# standing orders that are}} active or paused. Cancel one first.',
      { max },
    ),
  'not_allowed.not_own_standing_order': t('Only the owner of a standing order can change it.'),

  shop_off: t('The shop is turned off on this site.'),
  item_not_found: t('There is no such item, or it is no longer for sale.'),
  too_many_items: ({ max }) =>
    t('An account can list {max, plural, one {# item} other {# items}}. Remove one first.', { max }),
  price_changed: ({ price }, money) => t('The price is now {price}.', { price: money(price) }),
  out_of_stock: ({ stock }) =>
    stock
      ? t('Only {stock, number} of this item can still be bought.', { stock })
      : t('This item is sold out.'),
  order_not_found: t('There is no such order, or it is not yours to see.'),
  not_open: ({ status }) =>
    t(
      '{status, select, cancelled {This order is already cancelled.} other {This order is already handed over.}}',
      { status },
    ),
  'not_allowed.not_the_seller': t('Only the seller can do this.'),
};
