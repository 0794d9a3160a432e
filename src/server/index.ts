export * from '../receipts/index.ts';
export { buildApp } from './app.ts';
export type { AppOptions } from './options.ts';
