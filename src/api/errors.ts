export type ErrorStatus = 400 | 401 | 403 | 404 | 409 | 413 | 429 | 500 | 503;

/** The facts in an error's sentence, such as a limit. `reason` says which of a code's several causes applies. */
export type ErrorParams = Record<string, string | number>;

/** A refusal that the caller is meant to read. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: ErrorStatus;
  /** The same, where the error handlers of other Fastify apps look for it. */
  readonly statusCode: number;
  readonly code: string;
  readonly field: string | undefined;
  params: ErrorParams | undefined;

  constructor(status: ErrorStatus, code: string, message: string, field?: string) {
    super(message);
    this.status = status;
    this.statusCode = status;
    this.code = code;
    this.field = field;
  }

  /** Lets a client put the refusal in its own words. They must reveal no more than the sentence does. */
  withParams(params: ErrorParams | undefined): this {
    this.params = params;
    return this;
  }
}

export class TooManyTries extends ApiError {
  readonly retryAfterSeconds: number;

  constructor(code: string, message: string, retryAfterSeconds: number) {
    super(429, code, message);
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/**
 * What a store throws when its database is down, too slow or too busy. The caller gets a 503 with `Retry-After`. The
 * message goes to the log alone.
 *
 * @example
 * if (error instanceof MongoNetworkError) throw new StoreUnavailableError(error.message, { cause: error });
 */
export class StoreUnavailableError extends Error {
  override readonly name = 'StoreUnavailableError';
  /** For the error handler of an app, when this reaches it. */
  readonly statusCode = 503;
  /** A commit was sent and not confirmed, so it may have happened. */
  readonly isOutcomeUnknown: boolean;

  constructor(
    message = 'The store cannot be reached.',
    { cause, isOutcomeUnknown = false }: { cause?: unknown; isOutcomeUnknown?: boolean } = {},
  ) {
    super(message, { cause });
    this.isOutcomeUnknown = isOutcomeUnknown;
  }
}

/** @param rule Completes the sentence "The <field> must …". */
export function invalidField(field: string, rule: string, params?: ErrorParams): ApiError {
  return new ApiError(400, 'invalid_field', `The ${field} must ${rule}.`, field).withParams(params);
}

export const blankField = (field: string): ApiError =>
  invalidField(field, 'not be blank', { reason: 'blank' });

/** The same refusal, for a field that its caller knows by another name. */
export const atField = ({ status, code, message, params }: ApiError, field: string): ApiError =>
  new ApiError(status, code, message, field).withParams(params);

export function missingField(field: string): ApiError {
  return new ApiError(400, 'missing_field', `The ${field} is required.`, field);
}
