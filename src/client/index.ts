export { equalShares } from '../payments/shares.ts';
export { AccountsClient } from './accounts-client.ts';
export { TesseraClient } from './client.ts';
export { TesseraError } from './error.ts';
export type { SigningOptions, SigningWish } from './signing.ts';
export type { ClientOptions } from './transport.ts';
export type * from './types.ts';
export type { NotificationWatcher } from './watching.ts';
