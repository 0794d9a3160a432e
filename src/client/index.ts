export { AccountsClient } from './accounts-client.ts';
export { TesseraClient } from './client.ts';
export { TesseraError } from './error.ts';
export type { ClientOptions } from './transport.ts';
export type * from './types.ts';
