// Every error code of the API. The OpenAPI document and docs/reference/errors.md are made from these declarations.
import type { RouteOptions } from 'fastify';
import { ACCOUNT_ERRORS, PEOPLE_ERRORS, PROGRAM_ERRORS } from './accounts.ts';
import type { ErrorTable } from './declaration.ts';
import { GENERAL_ERRORS } from './general.ts';
import { CONSOLE_ERRORS, STUDY_ERRORS } from './organising.ts';
import { PAYMENT_ERRORS, SHARED_ACCOUNT_ERRORS, SHOP_ERRORS, STANDING_ORDER_ERRORS } from './payments.ts';

/** Each topic is a heading of the manual's page. */
export const ERRORS_BY_TOPIC: Record<string, ErrorTable> = {
  General: GENERAL_ERRORS,
  'Accounts and passkeys': ACCOUNT_ERRORS,
  People: PEOPLE_ERRORS,
  Transactions: PAYMENT_ERRORS,
  'Standing orders': STANDING_ORDER_ERRORS,
  'Shared accounts': SHARED_ACCOUNT_ERRORS,
  'The shop': SHOP_ERRORS,
  'Tokens, webhooks and notifications': PROGRAM_ERRORS,
  'The console': CONSOLE_ERRORS,
  Studies: STUDY_ERRORS,
};

export const ERRORS = Object.values(ERRORS_BY_TOPIC).flatMap((table) =>
  Object.entries(table).map(([code, declared]) => ({ code, ...declared })),
);

/** The operation's own codes, then those that it shares with all routes of its kind. */
export function errorCodesOf(route: RouteOptions): string[] {
  // The health checks and the well-known files stand outside the API's guards.
  if (/^\/(healthz|readyz|\.well-known)/.test(route.url)) return [];
  const own = ERRORS.filter(({ operations }) => operations?.includes(route.schema?.operationId ?? ''));
  const shared = ERRORS.filter(({ routes }) => routes?.(route));
  return [...new Set([...own, ...shared])].map(({ code }) => code);
}
