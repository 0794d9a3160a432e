// A proxy between the browser and the server, which records the page's calls and makes one of them fail.
import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { atEnd } from '../../../support/scratch.ts';
import { withoutIds } from './routes.ts';

export const CAUSE = 'The desk is closed today.';

export interface Call {
  /** Such as `PUT /transactions/:id/like`. */
  name: string;
  isWrite: boolean;
  /** Whether the server took it and answered with a success. */
  isAccepted: boolean;
  isFailed: boolean;
}

/** A `refused` or `cut` call never reaches the server. A `lost` one is committed, and its reply is dropped. */
export type Failure = 'refused' | 'cut' | 'lost';

function nameOf({ method, url }: IncomingMessage): string {
  const { pathname, searchParams } = new URL(url, 'http://localhost');
  const query = [...searchParams].map(([name, value]) => (/\d/.test(value) ? name : `${name}=${value}`));
  return `${method} ${withoutIds(pathname)}${query.length > 0 ? `?${query.join('&')}` : ''}`;
}

/** It begins an answer, because a browser repeats a request by itself if a kept connection closes in silence. */
function breakOff(response: ServerResponse): void {
  response.writeHead(200, { 'content-length': 2, 'cache-control': 'no-store' });
  response.write('{', () => response.destroy());
}

export async function startRelay() {
  const relay = {
    url: '',
    serverPort: 0,
    calls: [] as Call[],
    fault: undefined as { name: string; failure: Failure } | undefined,
  };

  function forward(
    incoming: IncomingMessage,
    response: ServerResponse,
    mayAnswer = (_status: number) => true,
  ) {
    const { method, url: path, headers } = incoming;
    const onward = request({ host: '127.0.0.1', port: relay.serverPort, method, path, headers }, (answer) => {
      if (mayAnswer(answer.statusCode)) answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      else answer.resume().on('end', () => breakOff(response));
    });
    onward.on('error', () => response.destroy());
    response.on('close', () => response.writableFinished || onward.destroy());
    incoming.pipe(onward);
  }

  const proxy = createServer((incoming, response) => {
    // Without news from the server, a page must find out by itself what came of its calls.
    if (incoming.headers.accept === 'text/event-stream') return;
    if (incoming.headers['sec-fetch-dest'] !== 'empty') return forward(incoming, response);

    const name = nameOf(incoming);
    const failure = relay.fault?.name === name ? relay.fault.failure : undefined;
    const isFailed = failure === 'refused' || failure === 'cut';
    const call = { name, isWrite: incoming.method !== 'GET', isAccepted: false, isFailed };
    relay.calls.push(call);
    if (failure === 'cut') return breakOff(response);
    if (failure === 'refused')
      return response
        .writeHead(429, { 'content-type': 'application/json' })
        .end(JSON.stringify({ error: CAUSE, code: 'rate_limited' }));
    forward(incoming, response, (status) => {
      call.isAccepted = status < 400;
      call.isFailed = call.isAccepted && failure === 'lost';
      return !call.isFailed;
    });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => proxy.close().closeAllConnections());
  relay.url = `http://localhost:${proxy.address().port}`;
  return relay;
}
