import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { COMMAND, runTessera, startBuiltServer } from '../support/built-server.ts';
import { Caller, ok, refused } from '../support/caller.ts';

const env = { SIGNUP: 'invite', LOG_LEVEL: 'trace' };
const server = await startBuiltServer(env);
const tessera = (...args) => runTessera(args, server.folder, { ...env, PORT: server.port });
const visitor = (device = {}) => new Caller(server.url, { origin: server.url, ...device });
const lines = ({ stdout }) => stdout.trimEnd().split('\n');

const made = tessera('invite', '--count', '2', '--uses=2');
const [[invite, link], [, spareLink]] = lines(made).map((line) => line.split(' '));
const ada = await visitor({ aaguid: 'bada5566-a7aa-401f-bd96-45619a55120d' }).signUp('ada', { invite });
await visitor().signUp('-1-2', { invite });

test('invite prints codes with their links, which can be revoked', async () => {
  expect(link).toBe(`${server.url}/signup#invite=${invite}`);
  expect(made.stderr).toMatch(/^Each admits 2 accounts, until 20\d\d-.*Z\.\n$/);
  expect(tessera('invite', '--revoke', spareLink).status).toBe(0);
  for (const code of [invite, spareLink.split('=')[1]])
    await refused(
      visitor().post('/signup/public-key/challenge', { username: 'bo', invite: code }),
      403,
      'invalid_invite',
      'invite',
    );
  expect(tessera('invite', '--revoke', spareLink)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no such invite'),
  });
});

test('users recover prints a code that works, and no cookie, code or assertion reaches the log', async () => {
  const [code] = lines(tessera('users', 'recover', '@ADA'));
  const phone = visitor();
  await ok(phone.recover(code, 'ada'));
  await ok(phone.addPasskey(phone.device));
  const codes = await phone.recoveryCodes();
  await refused(visitor().recover(codes[0], 'nobody'), 401, 'invalid_recovery_code');
  await refused(
    visitor().raw('POST', `/recover?code=${codes[1]}`, `{"code":"${codes[1]}"`),
    400,
    'malformed_body',
  );
  const assertion = ada.device.authenticate(await ada.signInOptions(), { rpId: 'example.com' });
  await refused(ada.finish(assertion), 401, 'rp_id_mismatch');
  await ada.get(`/signup?invite=${invite}`);
  await ada.get('/me/sessions');
  await expect.poll(server.output).toContain('/me/sessions');

  const { signature, clientDataJSON, authenticatorData } = assertion.response;
  const tokens = [ada, phone].flatMap(({ jar }) => jar.header.cookie.match(/[\w-]{43}/g));
  for (const secret of [invite, code, ...codes, ...tokens, signature, clientDataJSON, authenticatorData])
    expect(server.output()).not.toContain(secret);
  expect(tessera('users', 'recover', 'nobody')).toMatchObject({
    status: 1,
    stderr: 'There is no user "nobody".\n',
  });
});

test('events gives the same rows as CSV and as JSON Lines, and a name that looks like a formula stays text', () => {
  const [header, ...rows] = lines(tessera('events')).map((line) => line.split(','));
  const objects = lines(tessera('events', '--format', 'jsonl')).map((line) => JSON.parse(line));
  expect(objects[0]).toMatchObject({
    username: 'ada',
    type: 'sign_up',
    outcome: 'success',
    provider: '1Password',
    attachment: 'platform',
    synced: false,
    durationMs: expect.any(Number),
  });
  expect(Date.parse(objects[0].time) / 1000).toBe(objects[0].dateCreated);
  expect(header).toEqual(Object.keys(objects[0]));
  expect(rows).toEqual(
    objects.map((event) => Object.values(event).map((value) => String(value ?? '').replace(/^-/, "'-"))),
  );
  expect(rows[1]).toContain("'-1-2");
});

test('events can be narrowed, and can be cut short by its reader', () => {
  expect(lines(tessera('events', '--user=-1-2', '--since', '2020-01-01T08:00+02:00'))).toHaveLength(2);
  expect(lines(tessera('events', '--since', '2999-01-01'))).toEqual([expect.stringMatching(/^id,time,/)]);
  const piped = spawnSync('sh', ['-c', '"$0" "$1" events | true', process.execPath, COMMAND], {
    cwd: server.folder,
    encoding: 'utf8',
  });
  expect(piped.stderr).toBe('');
});

test.each([
  ['invite --uses 0', '--uses must be'],
  ['invite 5', 'Unexpected argument'],
  ['users recover', 'users recover NAME'],
  ['events --format xml', '--format must be'],
  ['events --since 2026-02-30', '--since must be'],
])('"%s" is wrong usage', (line, complaint) => {
  expect(tessera(...line.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(complaint),
  });
});
