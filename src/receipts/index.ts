export { ReceiptError, type ReceiptErrorCode } from './errors.ts';
export type { Receipt } from './receipt.ts';
export type { PaymentStatement, StatementParty } from './statement.ts';
export { type ReceiptExpectations, type VerifiedReceipt, verifyReceipt } from './verify-receipt.ts';
