import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ApiError } from '../api/errors.ts';
import type { ErrorBody } from '../api/schemas.ts';
import type { Database } from '../database/database.ts';
import { MAX_BODY_BYTES } from './bodies.ts';

const RETRY_AFTER_SECONDS = 1;

/** Gives every failure, whoever raised it, the one shape that clients know. */
export function errorSender(database: Database) {
  return (error: unknown, request: FastifyRequest, reply: FastifyReply): void => {
    const { status, message, code, field } = toApiError(error, database);
    if (status >= 500) request.log.error({ err: error }, 'request failed');
    else request.log.info({ code }, 'request refused');
    if (status === 503) reply.header('retry-after', RETRY_AFTER_SECONDS);
    reply.code(status).send({ error: message, code, field } satisfies ErrorBody);
  };
}

function toApiError(error: unknown, database: Database): ApiError {
  if (error instanceof ApiError) return error;
  const failure = database.classify(error);
  if (failure === 'unavailable' || failure === 'conflict') {
    const advice = 'Try again, with the same Idempotency-Key if you sent one.';
    return new ApiError(503, 'database_unavailable', `The database is away, busy or full. ${advice}`);
  }
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status === 413) {
    return new ApiError(
      413,
      'body_too_large',
      `The request body must be at most ${MAX_BODY_BYTES / 1024} KiB.`,
    );
  }
  if (error instanceof Error && status >= 400 && status < 500) {
    return new ApiError(400, 'malformed_request', `The request cannot be read: ${error.message}.`);
  }
  return new ApiError(500, 'internal_error', 'Something went wrong on the server. Its log has the details.');
}

export async function refuseUnknownRoute({ method }: FastifyRequest): Promise<never> {
  throw new ApiError(404, 'route_not_found', `Nothing answers ${method} at this path. See /openapi.json.`);
}

/** For bytes that never became a request, such as oversized headers. */
export function refuseBrokenHttp(error: Error, socket: Socket): void {
  if (socket.writable) {
    const answer: ErrorBody = {
      error: `The request cannot be read: ${error.message}.`,
      code: 'malformed_request',
    };
    const body = JSON.stringify(answer);
    const headers = `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}\r\nconnection: close`;
    socket.write(`HTTP/1.1 400 Bad Request\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}
