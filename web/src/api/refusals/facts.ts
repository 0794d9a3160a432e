import type { ErrorParams } from '../../../../src/client/index.ts';

/** A refusal, or anything else that the server explains with a code and parameters. */
export interface Refusal {
  code: string;
  field?: string;
  params?: ErrorParams;
  retryAfterSeconds?: number;
}

type Fact = ErrorParams[string] | undefined;

/** Shows an amount in the site's currency. */
export type MoneyFormat = (credits: Fact) => string;

/** It gets the refusal's `params`, and `seconds` from its `Retry-After`. */
type Wording = string | ((facts: Record<string, Fact>, money: MoneyFormat) => string);

/** By `code`, or by `code.reason` for one of the code's several causes. */
export type Wordings = Record<string, Wording>;
