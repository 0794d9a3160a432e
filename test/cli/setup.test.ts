import { describe, expect, test } from 'vitest';
import { startBuiltServer } from '../support/built-server.ts';
import { ok, refused } from '../support/caller.ts';
import { failure } from '../support/operator.ts';
import { findScript, isAvailable } from '../support/programs.ts';
import { serveOnTerminal } from '../support/terminal.ts';

const script = findScript();
const SETUP_CODE = 'a long secret & #more';

const codeIn = (output: string) => /\/app\/admin\/setup#code=(\S+)/.exec(output)?.[1];

describe.skipIf(!isAvailable(script, 'terminal', 'apt install bsdutils'))('on a terminal', () => {
  test('the link has a code that works once, and that neither a pipe nor --json gets', async () => {
    const piped = await startBuiltServer();
    const shown = await serveOnTerminal(piped.folder);
    const code = String(codeIn(shown));
    expect(code).toMatch(/^[0-9a-f]{24}$/);
    expect(shown).not.toContain('Start it on a terminal');
    expect(shown.split(code)).toHaveLength(2);
    expect(await serveOnTerminal(piped.folder, {}, '--json')).not.toContain(code);

    const ada = await piped.signUp('ada');
    expect((await ok(ada.get('/site'))).hasOrganiser).toBe(false);
    expect((await ok(ada.post('/me/organiser', { code }))).profile.role).toBe('organiser');
    expect((await ok(ada.get('/site'))).hasOrganiser).toBe(true);
    expect(await serveOnTerminal(piped.folder)).not.toMatch(/setup|organiser/);
    await piped.stop();
    expect(piped.output()).toContain('This site has no organiser');
    expect(piped.output()).not.toContain(code);
  });

  test('SETUP_CODE takes its place, and is in the link but in no log', async () => {
    const piped = await startBuiltServer({ SETUP_CODE });
    expect(codeIn(await serveOnTerminal(piped.folder, { SETUP_CODE }))).toBe(encodeURIComponent(SETUP_CODE));
    const ada = await piped.signUp('ada');
    await refused(ada.post('/me/organiser', { code: 'another' }), 403, 'not_allowed', 'code');
    await ok(ada.post('/me/organiser', { code: SETUP_CODE }));
    await piped.stop();
    expect(piped.output()).toContain('Enter SETUP_CODE at /app/admin/setup');
    expect(piped.output()).not.toMatch(/long(.|%20)secret/);
  });
});

test('users role gives and takes roles at once, is logged, and keeps the last organiser', async () => {
  const server = await startBuiltServer();
  const [ada, bo] = [await server.signUp('ada'), await server.signUp('bo')];
  const role = (...args) => server.runTessera(['users', 'role', ...args]);
  expect(role('ada', 'Organizer').stdout).toBe('@ada is now an organiser.\n');
  expect(role('ada', 'member')).toMatchObject(failure('A site needs an organiser'));
  expect(role('bo', 'admin')).toMatchObject(failure('member, moderator or organiser', 2));
  expect(JSON.parse(role('bo', 'organiser', '--json').stdout)).toMatchObject({ id: bo.id, changed: true });
  expect(role('ada', 'member').stdout).toBe('@ada is now a member.\n');
  await refused(ada.get('/admin/log'), 403, 'not_allowed');
  expect((await ok(bo.get('/admin/log'))).entries).toMatchObject(
    ['member', 'organiser', 'organiser'].map((role) => ({ action: 'role_changed', role, commandLine: true })),
  );
});
