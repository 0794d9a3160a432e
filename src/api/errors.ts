export type ErrorStatus = 400 | 401 | 403 | 404 | 409 | 413 | 429 | 500 | 503;

/** A refusal that the caller is meant to read. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: ErrorStatus;
  /** The same, where the error handlers of other Fastify apps look for it. */
  readonly statusCode: number;
  readonly code: string;
  readonly field: string | undefined;

  constructor(status: ErrorStatus, code: string, message: string, field?: string) {
    super(message);
    this.status = status;
    this.statusCode = status;
    this.code = code;
    this.field = field;
  }
}

export class TooManyTries extends ApiError {
  readonly retryAfterSeconds: number;

  constructor(code: string, message: string, retryAfterSeconds: number) {
    super(429, code, message);
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

/** @param rule Completes the sentence "The <field> must …". */
export function invalidField(field: string, rule: string): ApiError {
  return new ApiError(400, 'invalid_field', `The ${field} must ${rule}.`, field);
}

export function missingField(field: string): ApiError {
  return new ApiError(400, 'missing_field', `The ${field} is required.`, field);
}
