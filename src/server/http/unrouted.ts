// Answers for what reaches no route.
import type { Socket } from 'node:net';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '../../api/errors.ts';
import type { ErrorBody } from '../../api/schemas.ts';
import { HEAD_TOO_LARGE } from './head-limits.ts';

const LINGER_MS = 1000;

export async function refuseUnknownRoute({ method }: FastifyRequest): Promise<never> {
  throw new ApiError(404, 'route_not_found', `Nothing answers ${method} at this path. See /openapi.json.`);
}

/** For bytes that never became a request, such as oversized headers. */
export function refuseBrokenHttp(error: Error & { code?: string }, socket: Socket): void {
  if (error.code !== 'HPE_HEADER_OVERFLOW') {
    if (socket.writable) socket.write(badRequest(`The request cannot be read: ${error.message}.`));
    socket.destroy();
  } else if (socket.writable) {
    // The caller is still sending. Closing at once would reset the connection, and the answer could be lost.
    socket.end(badRequest(HEAD_TOO_LARGE));
    setTimeout(() => socket.destroy(), LINGER_MS).unref();
  }
}

function badRequest(error: string): string {
  const body = JSON.stringify({ error, code: 'malformed_request' } satisfies ErrorBody);
  const headers = `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}\r\nconnection: close`;
  return `HTTP/1.1 400 Bad Request\r\n${headers}\r\n\r\n${body}`;
}
