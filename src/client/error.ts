/** The facts in an error's sentence, such as a limit. `reason` says which of a code's several causes applies. */
export type ErrorParams = Record<string, string | number>;

interface Details extends ErrorOptions {
  field?: string;
  params?: ErrorParams;
  retryAfterSeconds?: number;
}

/**
 * A call that failed. The server's codes are passed on; the client adds `network_error` (status 0, also for a
 * timeout), `unexpected_response` and `unexpected_statement`.
 */
export class TesseraError extends Error {
  override readonly name = 'TesseraError';
  readonly status: number;
  readonly code: string;
  readonly field: string | undefined;
  /** The server gives them only to a client with the option `errorParams`. */
  readonly params: ErrorParams;
  readonly retryAfterSeconds: number | undefined;

  constructor(status: number, code: string, message: string, details: Details = {}) {
    super(message, details);
    this.status = status;
    this.code = code;
    this.field = details.field;
    this.params = details.params ?? {};
    this.retryAfterSeconds = details.retryAfterSeconds;
  }

  /** Whether a write may have succeeded despite this error. Retry it with the same idempotency key to find out. */
  get isOutcomeUnknown(): boolean {
    return this.status < 400 || this.status >= 500;
  }
}
