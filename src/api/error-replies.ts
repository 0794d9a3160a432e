import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Log } from '../base/log.ts';
import { DatabaseError, reasonOf } from '../database/errors.ts';
import { bodyTooLarge } from './bodies.ts';
import { databaseRefusal } from './database-refusals.ts';
import { ApiError, StoreUnavailableError, TooManyTries } from './errors.ts';
import type { ErrorBody } from './schemas.ts';

const RETRY_AFTER_SECONDS = 1;

export interface ErrorReply {
  status: number;
  headers: Record<string, string>;
  body: ErrorBody;
}

/** Only a caller who asks gets `params`, so that an error keeps its exact shape for all others. */
export const wantsErrorParams = (headers: IncomingHttpHeaders): boolean => headers['error-params'] === 'true';

/** Gives every failure, whoever raised it, the one shape that clients know, and logs it. */
export function reportError(
  thrown: unknown,
  { headers, log }: { headers: IncomingHttpHeaders; log: Log },
): ErrorReply {
  const error = asDatabaseError(thrown) ?? thrown;
  const { status, message, code, field, params } = toApiError(error, 'idempotency-key' in headers);
  const outcome = error instanceof DatabaseError && error.isOutcomeUnknown ? 'unknown' : undefined;
  // In an outage these come by the thousand, so they are logged without a stack.
  if (status === 503) log.error({ code, outcome, reason: reasonOf(error) }, 'request failed');
  else if (status >= 500) log.error({ err: error }, 'request failed');
  else log.info({ code }, 'request refused');
  const retryAfter =
    error instanceof TooManyTries ? error.retryAfterSeconds : status === 503 && RETRY_AFTER_SECONDS;
  return {
    status,
    headers: retryAfter === false ? {} : { 'retry-after': String(retryAfter) },
    body: { error: message, code, field, params: wantsErrorParams(headers) ? params : undefined, outcome },
  };
}

export function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, headers, body } = reportError(readFastifyError(error), request);
  reply.code(status).headers(headers).send(body);
}

/** Fastify marks what it cannot read of a request with a `statusCode`. */
function readFastifyError(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof ApiError) return error;
  const status = 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status === 413) return bodyTooLarge();
  if (status >= 400 && status < 500)
    return new ApiError(400, 'malformed_request', `The request cannot be read: ${error.message}.`);
  return error;
}

/** For an error that goes on to an app's own error handler. An outage becomes a 503, and all else stays as it is. */
export function outageAsRefusal(error: unknown): unknown {
  const failure = asDatabaseError(error);
  const refusal = failure && databaseRefusal(failure, false);
  return refusal ? Object.assign(refusal, { cause: error }) : error;
}

function asDatabaseError(error: unknown): DatabaseError | undefined {
  if (error instanceof StoreUnavailableError) return new DatabaseError('unavailable', error.message, error);
  return error instanceof DatabaseError ? error : undefined;
}

function toApiError(error: unknown, hasIdempotencyKey: boolean): ApiError {
  // A hook in JavaScript can give an `ApiError` anything as its status.
  if (error instanceof ApiError && error.status >= 400 && error.status < 600) return error;
  const refusal = error instanceof DatabaseError && databaseRefusal(error, hasIdempotencyKey);
  if (refusal) return refusal;
  return new ApiError(500, 'internal_error', 'Something went wrong on the server. Its log has the details.');
}
