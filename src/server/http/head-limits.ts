// Node has one limit for a request's address and headers together. Here each has its own, so that a long query never
// depends on how many cookies come with it.
import { maxHeaderSize } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { ApiError } from '../../api/errors.ts';

// A code point takes up to 12 bytes in a query, and a search may have 2,000.
const MAX_URL_BYTES = 32 * 1024;

/** For Node's parser. The headers keep Node's limit, which `--max-http-header-size` sets. */
export const MAX_HEAD_BYTES = MAX_URL_BYTES + maxHeaderSize + 1;

const URL_RULE = `path and query must be at most ${MAX_URL_BYTES / 1024} KiB once encoded`;
const HEADERS_RULE = `headers, with its cookies, must be at most ${Math.floor(maxHeaderSize / 1024)} KiB`;

/** The parser does not say which of the two was too long. */
export const HEAD_TOO_LARGE = `The request's ${URL_RULE}, and its ${HEADERS_RULE}.`;

export function limitHeads(app: FastifyInstance): void {
  const refusal = (rule: string) => new ApiError(400, 'malformed_request', `The request's ${rule}.`);
  app.addHook('onRequest', ({ raw: { url = '', rawHeaders } }, _reply, done) => {
    if (url.length > MAX_URL_BYTES) return done(refusal(URL_RULE));
    const headerBytes = rawHeaders.reduce((sum, text) => sum + text.length, 0);
    done(headerBytes > maxHeaderSize ? refusal(HEADERS_RULE) : undefined);
  });
}
