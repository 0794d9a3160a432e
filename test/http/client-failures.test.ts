// What the client says when something other than a working Tessera answers.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { TesseraClient } from '../../src/client/index.ts';

const FILE = { 'content-disposition': 'attachment; filename="data.json"' };

async function clientOf(answer, options = {}) {
  const server = createServer((_request, response) => answer(response)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return new TesseraClient({ baseUrl: `http://127.0.0.1:${server.address().port}`, ...options });
}

test.each([
  ['never answers', () => {}],
  ['stops in the middle', (response) => response.write('{')],
])('a call to a server that %s says that it timed out', async (_name, answer) => {
  await expect((await clientOf(answer, { timeoutMs: 50 })).getMe()).rejects.toMatchObject({
    code: 'network_error',
    message: 'The call timed out: the server did not answer within 0.05 s.',
    isOutcomeUnknown: true,
    cause: { name: 'TimeoutError' },
  });
});

test.each([{ error: { message: 'No' }, code: 403 }, null, ['No']])(
  "a proxy's error %j is not taken for Tessera's",
  async (body) => {
    const client = await clientOf((response) => response.writeHead(403).end(JSON.stringify(body)));
    await expect(client.getMe()).rejects.toMatchObject({
      status: 403,
      code: 'unexpected_response',
      message: 'The server gave an unexpected answer, with status 403.',
    });
  },
);

test('a download may take longer than the deadline once it has begun', async () => {
  const timeoutMs = 300;
  const client = await clientOf(
    (response) => {
      response.writeHead(200, FILE).write('slow ');
      setTimeout(() => response.end('file'), timeoutMs + 50);
    },
    { timeoutMs },
  );
  const file = await client.downloadData();
  expect([file.name, await file.text()]).toEqual(['data.json', 'slow file']);
});

test.each([
  ['is cut short', (response) => response.writeHead(200, FILE).write('{', () => response.destroy()), /broke/],
  ['is a login page', (response) => response.end('<h1>Log in</h1>'), /unexpected answer/],
  ['is refused', (response) => response.writeHead(429).end('{"error": "Not now."}'), /^Not now/],
])('a download that %s gives no file', async (_name, answer, message) => {
  await expect((await clientOf(answer)).downloadData()).rejects.toThrow(message);
});
