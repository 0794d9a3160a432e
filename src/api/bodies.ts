import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError } from './errors.ts';

export const MAX_BODY_BYTES = 256 * 1024;

const MAX_JSON_DEPTH = 64;

const utf8 = new TextDecoder('utf-8', { fatal: true });

export const bodyTooLarge = (): ApiError =>
  new ApiError(413, 'body_too_large', `The request body must be at most ${MAX_BODY_BYTES / 1024} KiB.`);

export const bodyTooDeep = (): ApiError =>
  new ApiError(
    400,
    'malformed_body',
    `The request body must not nest more than ${MAX_JSON_DEPTH} levels deep.`,
  );

/** Existing clients label JSON as a form, so the content says what a body is, and the label only breaks ties. */
export function acceptBodies(
  app: FastifyInstance,
  weigh?: (request: FastifyRequest, bytes: Buffer) => void,
): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, async (request: FastifyRequest, bytes: Buffer) => {
    weigh?.(request, bytes);
    return parseBody(bytes, request.headers['content-type'] ?? '');
  });
  app.addHook('onRequest', async ({ headers }) => {
    if (headers['content-type']?.trim() === '') delete headers['content-type'];
  });
}

export async function parseBody(bytes: Buffer, contentType: string): Promise<unknown> {
  const text = (await readAs('UTF-8 text', () => utf8.decode(bytes))).trim();
  if (text === '') return undefined;
  if (/^multipart\/form-data/i.test(contentType)) {
    const upload = new Response(bytes, { headers: { 'content-type': contentType } });
    return toFields(await readAs('a multipart form', () => upload.formData()));
  }
  const isForm = /^application\/x-www-form-urlencoded/i.test(contentType) && !/^[{[]/.test(text);
  if (!isForm) return parseJson(text);
  // The form parser would turn bytes of another encoding into replacement characters without a word.
  await readAs('a form in UTF-8', () => decodeURIComponent(text.replace(/%(?![0-9a-f]{2})/gi, '%25')));
  return toFields(new URLSearchParams(text));
}

function parseJson(text: string): Promise<unknown> {
  if (isTooDeep(text)) throw bodyTooDeep();
  return readAs('JSON', () => JSON.parse(text));
}

/** Judged from the text, so that nothing is built from a body that is refused. */
function isTooDeep(json: string): boolean {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < json.length && depth <= MAX_JSON_DEPTH; at++) {
    const character = json[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
  }
  return depth > MAX_JSON_DEPTH;
}

/** A repeated field becomes a list, which its schema refuses unless it takes one. */
function toFields(form: Iterable<[name: string, value: unknown]>): Record<string, unknown> {
  const fields = new Map<string, unknown[]>();
  for (const [name, value] of form) {
    if (!fields.has(name)) fields.set(name, []);
    fields.get(name)?.push(value);
  }
  return Object.fromEntries(
    [...fields].map(([name, values]) => [name, values.length > 1 ? values : values[0]]),
  );
}

async function readAs<T>(kind: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch {
    throw new ApiError(400, 'malformed_body', `The request body is not valid as ${kind}.`);
  }
}
