export { ReceiptError, type ReceiptErrorCode } from './errors.ts';
export type { Receipt, ReceiptRun } from './receipt.ts';
export type { Schedule } from './schedule.ts';
export type { PaymentStatement, StatementParty } from './statement.ts';
export { type ReceiptExpectations, type VerifiedReceipt, verifyReceipt } from './verify-receipt.ts';
