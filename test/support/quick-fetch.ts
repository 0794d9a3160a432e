// Node's `fetch` takes a good part of a test's time, most of it for web streams that no caller needs.
import { Agent, type IncomingMessage, request } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

// Like `fetch`, it gives up an idle connection before a server would.
const agent = new Agent({ keepAlive: true, timeout: 4000 });

/** As much of a `Response` as a caller reads. */
export type Answer = Pick<Response, 'status' | 'headers' | 'body' | 'text'>;

/** Makes a plain call with `node:http`, and leaves any other to `fetch`. It follows no redirect of a plain call. */
export function quickFetch(url: string, init: RequestInit = {}): Promise<Answer> {
  const { method, body, headers: given, ...otherOptions } = init;
  const headers = { accept: '*/*', 'user-agent': 'node', ...Object.fromEntries(new Headers(given)) };
  const hasPlainBody = body === undefined || (typeof body === 'string' && 'content-type' in headers);
  if (!url.startsWith('http:') || !hasPlainBody || Object.keys(otherOptions).length > 0)
    return fetch(url, init);

  if (body !== undefined) headers['content-length'] = Buffer.byteLength(body);
  return new Promise((resolve, reject) => {
    request(url, { method, headers, agent }, (incoming) => resolve(answerOf(incoming)))
      .on('error', reject)
      .end(body === undefined ? undefined : Buffer.from(body));
  });
}

function answerOf(incoming: IncomingMessage): Answer {
  const headers = new Headers();
  for (const [name, values] of Object.entries(incoming.headersDistinct))
    for (const value of values) headers.append(name, value);
  return {
    status: incoming.statusCode,
    headers,
    text: () => text(incoming),
    get body() {
      return Readable.toWeb(incoming);
    },
  };
}
