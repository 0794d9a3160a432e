// The errors of moving money, by hand or through a feature that pays.
import type { ErrorTable } from './declaration.ts';
import {
  ANSWERING,
  CHANGING_STANDING_ORDERS,
  CREATING,
  MINTING,
  PAYING,
  TRADING,
  UNDOING,
} from './operations.ts';

// biome-ignore format: This is a table, with a code's status and meaning first.
export const PAYMENT_ERRORS: ErrorTable = {
  insufficient_funds: { status: 400, meaning: 'The balance, with any credit, does not cover the amount.',
    operations: PAYING },
  self_transaction: { status: 400, meaning: 'You cannot pay, ask or buy from yourself.',
    operations: ['createTransaction', 'buyItem', 'createStandingOrder', 'beginSigningStandingOrder'] },
  signature_required: { status: 403,
    meaning: 'The payment would exceed the daily limit on unsigned payments. Sign it with a passkey.',
    operations: [...PAYING, 'createStandingOrder'] },
  signature_mismatch: { status: 403, meaning: 'The passkey signature is invalid, used, expired or for another payment.',
    operations: [...PAYING, 'createStandingOrder'] },
  app_attest_required: { status: 403, meaning: 'The iOS app must sign this payment.',
    operations: [...PAYING, 'createStandingOrder', 'changeStandingOrder'] },
  app_attest_invalid: { status: 403, meaning: "The iOS app's signature is invalid, or is for another request.",
    operations: [...PAYING, 'createStandingOrder', 'changeStandingOrder'] },
  transaction_not_found: { status: 404, meaning: 'No such transaction exists, or you may not see it.',
    operations: ['beginSigning', 'report'],
    routes: ({ url }) => /\/transactions?\/:id/.test(url) },
  receipt_not_found: { status: 404, meaning: 'The transaction has no receipt, or you are not one of its parties.',
    operations: ['getReceipt'] },
  split_not_found: { status: 404, meaning: 'You have made no such split.',
    operations: ['getSplit', 'remindOfSplit'] },
  comment_not_found: { status: 404, meaning: 'No such comment exists, or you may not see it.',
    operations: ['deleteComment', 'report'] },
  not_pending: { status: 409, meaning: 'The request, or every request of the split, has been answered or cancelled.',
    operations: [...ANSWERING, 'beginSigning', 'remind', 'remindOfSplit'] },
  not_settled: { status: 409, meaning: 'The request has not been paid, so there is nothing to pay back.',
    operations: ['refund', 'reverseTransaction'] },
  already_refunded: { status: 409, meaning: 'The amount is more than what is left to pay back.',
    operations: ['refund', 'reverseTransaction'] },
  not_refundable: { status: 409, meaning: 'The transaction is itself a refund or a reversal.',
    operations: ['refund'] },
  cannot_widen: { status: 409, meaning: "A transaction's audience can only be narrowed.",
    operations: ['narrowTransaction'] },
  oversight_changed: { status: 409, meaning: 'The call says `oversight: false`, but organisers now see new transactions.',
    operations: [...CREATING, ...TRADING, 'refund', 'createStandingOrder'] },
  supply_exhausted: { status: 409, meaning: 'The mint or a balance would exceed the most that it can hold.',
    operations: ['finishCeremony', ...PAYING, ...MINTING, ...UNDOING, 'reverseTransaction', 'createStudy', 'updateStudy'] },
  too_many_pending: { status: 409, meaning: 'You have as many pending requests as you may, to this person or in all.',
    operations: CREATING },
  too_many_comments: { status: 409, meaning: 'You have written as many comments on this transaction as you may.',
    operations: ['addComment'] },
  too_many_reports: { status: 409, meaning: 'You have as many open reports as you may.',
    operations: ['report'] },
  already_reminded: { status: 429, meaning: 'A reminder was sent in the last 24 hours.',
    operations: ['remind', 'remindOfSplit'] },
};

// biome-ignore format: This is a table, with a code's status and meaning first.
export const STANDING_ORDER_ERRORS: ErrorTable = {
  standing_order_not_found: { status: 404, meaning: 'No such standing order exists, or you may not see it.',
    operations: [
      'getStandingOrder', 'listStandingOrderRuns', 'getMintStandingOrder', 'listMintStandingOrderRuns',
      ...CHANGING_STANDING_ORDERS,
    ] },
  standing_order_ended: { status: 409, meaning: 'The standing order is finished, cancelled or stopped, so it cannot change.',
    operations: CHANGING_STANDING_ORDERS },
  too_many_standing_orders: { status: 409, meaning: 'The account has as many active or paused standing orders as it may.',
    operations: ['createStandingOrder', 'createMintStandingOrder'] },
};

// biome-ignore format: This is a table, with a code's status and meaning first.
export const SHARED_ACCOUNT_ERRORS: ErrorTable = {
  shared_accounts_off: { status: 403, meaning: 'The site takes no new shared accounts.',
    operations: ['openSharedAccount'] },
  spender_limit: { status: 403, meaning: 'The payment would exceed your daily limit as a spender.',
    operations: [...PAYING, 'createStandingOrder'] },
  last_owner: { status: 409,
    meaning: "A shared account's only owner cannot leave it, take another role or delete their own account.",
    operations: ['setAccountMember', 'removeAccountMember', 'deleteAccount'] },
  account_in_debt: { status: 409, meaning: 'An owner cannot close a shared account whose balance is below 0.',
    operations: ['closeSharedAccount'] },
  too_many_accounts: { status: 409, meaning: 'The person owns, or belongs to, as many shared accounts as they may.',
    operations: ['openSharedAccount', 'setAccountMember'] },
  too_many_members: { status: 409, meaning: 'The shared account has as many members as it may.',
    operations: ['setAccountMember'] },
};

// biome-ignore format: This is a table, with a code's status and meaning first.
export const SHOP_ERRORS: ErrorTable = {
  shop_off: { status: 403, meaning: 'The shop is turned off.',
    operations: ['listItems', 'getItem', 'createItem', 'updateItem', 'buyItem'] },
  item_not_found: { status: 404, meaning: 'No such item is for sale to you.',
    operations: ['getItem', 'updateItem', 'removeItem', 'buyItem', 'report'] },
  order_not_found: { status: 404, meaning: 'No such order exists, or you are neither its buyer nor its seller.',
    operations: ['getOrder', 'closeOrder'] },
  price_changed: { status: 409, meaning: "The item's price is higher or lower than the `price` that was sent.",
    operations: ['buyItem'] },
  out_of_stock: { status: 409, meaning: 'Fewer are left than `quantity`.',
    operations: ['buyItem'] },
  not_open: { status: 409, meaning: 'The order has already been closed in the other way.',
    operations: ['closeOrder'] },
  too_many_items: { status: 409, meaning: 'The account lists as many items as it may.',
    operations: ['createItem'] },
};
