import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { runTesseraMeanwhile, startBuiltServer } from '../support/built-server.ts';
import { Caller, ok } from '../support/caller.ts';
import { listen } from '../support/event-stream.ts';
import { runMainJob } from '../support/main-job.ts';
import { nativeApp } from '../support/native-app.ts';
import { startProcess, stopProcess } from '../support/processes.ts';
import { findCaddy, isAvailable } from '../support/programs.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';
import { fetchTrusting } from '../support/secure-fetch.ts';
import { PATIENTLY } from '../support/waiting.ts';

const caddy = findCaddy();

// These options keep Caddy to loopback and its folder. The site's own block is the shipped file, unchanged.
const CONFINED = `{
	admin off
	local_certs
	skip_install_trust
	default_bind 127.0.0.1
	auto_https disable_redirects
	ocsp_stapling off
}
import "${resolve('Caddyfile')}"
`;

/** Gives the path of the local authority's root. */
async function startCaddy(SITE_DOMAIN: string, SITE_UPSTREAM: string) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'Caddyfile'), CONFINED);
  const env = { HOME: cwd, XDG_DATA_HOME: cwd, XDG_CONFIG_HOME: cwd, SITE_DOMAIN, SITE_UPSTREAM };
  const { child } = await startProcess(String(caddy), ['run'], 'serving initial configuration', { cwd, env });
  atEnd(() => stopProcess(child, 'SIGKILL'));
  const root = join(cwd, 'caddy/pki/authorities/local/root.crt');
  await expect.poll(() => existsSync(root), PATIENTLY).toBe(true);
  return root;
}

describe.skipIf(!isAvailable(caddy, 'Caddy', 'Debian: apt-get install caddy'))('behind Caddy', () => {
  test('the main job works, notifications are live, and the doctor finds no fault', async () => {
    const domain = `localhost:${await freePort()}`;
    const url = `https://${domain}`;
    const settings = { ORIGIN: url, TRUST_PROXY: '1' };
    const server = await startBuiltServer(settings);
    const root = await startCaddy(domain, `127.0.0.1:${server.port}`);
    vi.stubGlobal('fetch', fetchTrusting(readFileSync(root)));
    // Caddy issues the certificate just after it starts to listen.
    await vi.waitFor(() => ok(new Caller(url, { origin: url }).get('/healthz')), PATIENTLY);

    await runMainJob(server, nativeApp({ url }, -7), nativeApp({ url }, -7));

    const [cy, di] = [new Caller(url, { origin: url }), new Caller(url, { origin: url })];
    await cy.signUp('cy');
    await di.signUp('di');
    expect((await di.signIn()).headers.get('set-cookie')).toContain('; Secure');
    const stream = await listen(di);
    const paid = await cy.pay(di, 3, {}, { origin: url, 'x-request-id': 'chosen-by-the-caller' });
    expect(paid.headers.get('x-request-id')).toMatch(/^[\da-f-]{36}$/);
    await expect.poll(() => stream.status().balance, PATIENTLY).toBe(503);
    expect(stream.notifications()).toHaveLength(1);

    const { status, stdout } = await runTesseraMeanwhile(['doctor', '--public'], {
      ...settings,
      DATABASE_URL: `sqlite:${server.folder}/data/tessera.db`,
      NODE_EXTRA_CA_CERTS: root,
    });
    expect(status, stdout).toBe(0);
    for (const check of ['database', 'address', 'certificate', 'clock', 'headers', 'streams', 'well-known'])
      expect(stdout).toContain(`ok      ${check}:`);
  });
});
