import { test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { runMainJob } from '../support/main-job.ts';

/** A page at the server's origin that uses nothing of ours. */
async function foreignClient({ url }) {
  const { page } = await openPhone(url);
  await page.route('/client', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<title>Client</title>' }),
  );
  await page.goto('/client');
  await page.addScriptTag({
    path: 'node_modules/@github/webauthn-json/dist/browser-global/webauthn-json.browser-global.js',
  });

  const send = (method, path, body?) =>
    page.evaluate(
      async ([method, path, body]) => {
        const response = await fetch(path, { method, body, headers: { 'content-type': 'application/json' } });
        const text = await response.text();
        return { status: response.status, text, body: JSON.parse(text) };
      },
      [method, path, JSON.stringify(body)],
    );
  const ceremony = async (call, options) => {
    const publicKey = await ok(options);
    const credential = await page.evaluate(
      ([call, publicKey]) => window.webauthnJSON[call]({ publicKey }),
      [call, publicKey],
    );
    return send('POST', '/login/public-key', credential);
  };
  return {
    send,
    signUp: (username) => ceremony('create', send('POST', '/signup/public-key/challenge', { username })),
    signIn: () => ceremony('get', send('POST', '/login/public-key/challenge')),
  };
}

test('the main job works with @github/webauthn-json as the browser client', async () => {
  const server = await startBuiltServer();
  await runMainJob(server, await foreignClient(server), await foreignClient(server));
});
