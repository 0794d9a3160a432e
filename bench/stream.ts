import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';

export type OnEvent = (name: string, data: string) => void;

/** Resolves once the stream has caught up. The function that it gives closes the stream. */
export async function openStream(
  port: number,
  headers: Record<string, string>,
  onEvent: OnEvent = () => {},
): Promise<() => void> {
  const path = '/me/notifications/stream?feed=friends';
  const request = get({ host: '127.0.0.1', port, path, headers, agent: false });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  if (response.statusCode !== 200) throw new Error(`A stream was refused with ${response.statusCode}.`);
  await new Promise<void>((caughtUp, fail) => {
    let rest = '';
    request.on('error', fail);
    response.on('close', () => fail(new Error('A stream ended before it had caught up.')));
    response.setEncoding('utf8').on('data', (piece: string) => {
      const events = (rest + piece).split('\n\n');
      rest = events.pop() ?? '';
      for (const event of events) {
        const [, name = '', data = ''] = /^event: (.*)\ndata: (.*)$/m.exec(event) ?? [];
        onEvent(name, data);
        if (name === 'status') caughtUp();
      }
    });
  });
  return () => request.destroy();
}
