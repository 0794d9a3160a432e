// `fetch` would not show the certificate, so the doctor makes its calls with Node's own client.
import { type IncomingMessage, get as plainGet } from 'node:http';
import { get as secureGet } from 'node:https';
import type { Readable } from 'node:stream';

const MAX_BODY_CHARACTERS = 256 * 1024;

/** Follows no redirect. The time limit covers the body too. */
export function get(
  url: string,
  limitMs: number,
  headers: Record<string, string> = {},
): Promise<IncomingMessage> {
  const options = { headers, agent: false, rejectUnauthorized: true };
  return new Promise((resolve, reject) => {
    let answer: IncomingMessage | undefined;
    const request = (url.startsWith('https:') ? secureGet : plainGet)(url, options, (incoming) => {
      answer = incoming;
      resolve(answer);
    });
    const overdue = new Error(`it gave no full answer within ${limitMs / 1000} s`);
    const timer = setTimeout(() => (answer ?? request).destroy(overdue), limitMs);
    request.on('error', reject).on('close', () => clearTimeout(timer));
  });
}

export async function* piecesOf(body: Readable): AsyncGenerator<string> {
  let length = 0;
  for await (const piece of body.setEncoding('utf8')) {
    length += piece.length;
    if (length > MAX_BODY_CHARACTERS) throw new Error('its answer is too long');
    yield piece;
  }
}

/** Gives nothing for a body that is not JSON. */
export async function readJson(answer: IncomingMessage): Promise<unknown> {
  let text = '';
  for await (const piece of piecesOf(answer)) text += piece;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function describeStatus({ statusCode, headers: { location } }: IncomingMessage): string {
  // A login proxy's query may hold a secret.
  return location ? `${statusCode}, a redirect to ${location.replace(/[?#].*/, '')}` : String(statusCode);
}
