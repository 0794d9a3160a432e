import { once } from 'node:events';
import { request as secureRequest } from 'node:https';
import { Readable } from 'node:stream';

/** Gives a `fetch` for https that trusts only this authority. */
export function fetchTrusting(ca: Buffer) {
  return async function fetch(
    url: string,
    { method = 'GET', headers = {}, body = undefined, signal = undefined } = {},
  ) {
    const [answer] = await once(secureRequest(url, { method, headers, ca, signal }).end(body), 'response');
    const pairs = Object.entries(answer.headersDistinct).flatMap(([name, values]) =>
      values.map((value) => [name, value]),
    );
    return new Response(Readable.toWeb(answer), { status: answer.statusCode, headers: pairs });
  };
}
