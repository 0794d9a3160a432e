// The rules are tried as functions. Every call names a listener of this file, and every name goes to a stand-in resolver
// that knows only that listener. So nothing else could be reached or looked up, even if the guard were broken.
import { createSocket } from 'node:dgram';
import { Resolver } from 'node:dns/promises';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { describe, expect, test } from 'vitest';
import {
  allowedHosts,
  isPublicAddress,
  judgeUrl,
  readReceiverUrl,
} from '../../src/outbound/calls/addresses.ts';
import { OutboundCaller } from '../../src/outbound/calls/caller.ts';
import { askNameServers, checkedLookup } from '../../src/outbound/calls/resolving.ts';
import { makeCertificates } from '../support/databases/certificates.ts';
import { atEnd } from '../support/scratch.ts';
import { startReceiver } from '../support/webhooks.ts';

const words = (text: string) => text.trim().split(/\s+/);
const resolving = (resolve) => ({ public: resolve, allowed: resolve });

describe('as functions', () => {
  test('only public addresses are public, however they are wrapped', () => {
    const open = words('93.184.216.34 172.32.0.1 100.128.0.1 2606:4700::1111 64:ff9b::5db8:d822');
    const closed = words(`
      0.0.0.0 0.1.2.3 127.0.0.1 127.9.9.9 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 169.254.169.254 100.64.0.1
      192.0.0.192 192.0.2.1 198.18.0.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255 168.63.129.16
      :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd00:ec2::254 fec0::1 ff02::1 2001:db8::1 100::1 ::7f00:1 ::127.0.0.1
      ::ffff:127.0.0.1 ::ffff:a00:1 ::ffff:93.184.216.34 ::ffff:0:a00:1 64:ff9b::7f00:1 64:ff9b::10.0.0.1
      64:ff9b:1::5db8:d822 2002:7f00:1:: 2002:5db8:d822:: 2001:0:4136:e378:8000:63bf:3fff:fdd2
      2130706433 0x7f.1 example.com`);
    expect([...open, ...closed].filter(isPublicAddress)).toEqual(open);
  });

  test('a URL that is plainly not public https is refused, in any spelling', () => {
    const open = words(
      'https://example.com/a?b https://example.com.:8443 https://93.184.216.34 https://[2606:4700::1]',
    );
    const closed = words(`
      http://example.com ftp://example.com file:///etc/hosts https://example.com:0 https://localhost https://LOCALHOST.
      https://a.localhost https://db https://db.internal https://nas.local https://a.home.arpa https://127.1 https://0
      https://2130706433 https://0x7f000001 https://0177.0.0.1 https://127.0.0.1. https://①②⑦.0.0.1 https://%31%30.0.0.1
      https://[::1] https://[::ffff:10.0.0.1] https://[64:ff9b::a00:1] https://example.com@10.0.0.1`);
    expect([...open, ...closed].filter((url) => judgeUrl(new URL(url), []) !== 'refused')).toEqual(open);
  });

  test('the operator allows exactly a host, or one port of it', () => {
    const allowed = allowedHosts.parse('Bot.lan, 10.0.0.5:8080, ::1, [fd00::2]:80');
    const open = words(
      'http://bot.lan:9 https://BOT.lan. http://10.0.0.5:8080 http://[::1]:3 http://[fd00::2]',
    );
    const closed = words(`
      http://a.bot.lan http://bot.lan.example.com http://10.0.0.5 http://10.0.0.50:8080 https://[fd00::2] ftp://bot.lan`);
    expect([...open, ...closed].filter((url) => judgeUrl(new URL(url), allowed) === 'allowed')).toEqual(open);
    for (const entry of words('http://bot.lan bot.lan/hook *.lan 10.0.0.0/8 bot.lan:99999 a@bot.lan'))
      expect(allowedHosts.parse(entry), entry).toBeUndefined();
  });

  test("a new receiver's URL is tidied, or refused by its field", () => {
    expect(readReceiverUrl('url', ' https://EXAMPLE.com:443/é#part', []).href).toBe(
      'https://example.com/%C3%A9',
    );
    const long = ['a'.repeat(2000), 'é'.repeat(400)].map((path) => `https://example.com/${path}`);
    for (const text of ['', 'example.com', 'https://a:b@example.com', 'https://example.com/a\nb', ...long])
      expect(() => readReceiverUrl('url', text, []), text).toThrow(/^The url must/);
  });

  test('a name is used only if all of its addresses are public', async () => {
    const lookUp = (addresses: string[], all = true) =>
      new Promise((resolve) => {
        const lookup = checkedLookup(
          resolving(async () => addresses),
          'public',
          new AbortController().signal,
        );
        lookup('example.com', { all }, (error, found) => resolve(error ? 'refused' : found));
      });
    expect(await lookUp(['93.184.216.34', '2606:4700::1'])).toEqual([
      { address: '93.184.216.34', family: 4 },
      { address: '2606:4700::1', family: 6 },
    ]);
    expect(await lookUp(['93.184.216.34'], false)).toBe('93.184.216.34');
    for (const addresses of [[], ['10.0.0.1'], ['93.184.216.34', '::ffff:127.0.0.1']])
      expect(await lookUp(addresses)).toBe('refused');
  });
});

describe('against listeners on loopback', () => {
  const REQUEST = { headers: { 'content-type': 'text/plain' }, body: 'héllo' };

  function callerOf(allowed: string[], timeLimitMs?: number, resolve = async () => ['127.0.0.1']) {
    const caller = new OutboundCaller(allowed, resolving(resolve), timeLimitMs);
    atEnd(() => caller.close());
    return caller;
  }

  test('neither an address nor a name leads to loopback, unless it is allowed', async () => {
    const receiver = await startReceiver();
    const { host, port } = receiver;
    for (const url of [
      `http://${host}`,
      `https://${host}`,
      `https://hook.test:${port}`,
      `http://hook.test:${port}`,
    ])
      expect((await callerOf(['other.test']).post(url, REQUEST)).reason, url).toMatch(/public/);
    expect(receiver.connectionCount).toBe(0);

    expect(await callerOf(['hook.test']).post(`http://hook.test:${port}/a?b`, REQUEST)).toEqual({
      status: 204,
    });
    expect(receiver.calls).toMatchObject([
      { path: '/a?b', body: 'héllo', headers: { 'content-length': '6' } },
    ]);
  });

  test("a name server's answer is read, and its silence ends with the call", async () => {
    const server = createSocket('udp4');
    await once(server.bind(0, '127.0.0.1'), 'listening');
    atEnd(() => void server.close());
    // It gives 127.0.0.1 as a name's only address, and never answers for silent.test.
    server.on('message', (query, { port }) => {
      const questionEnd = query.indexOf(0, 12) + 5;
      if (query.includes('silent')) return;
      const isA = query[questionEnd - 3] === 1;
      const head = Buffer.from(`81800001000${Number(isA)}00000000`, 'hex');
      const record = Buffer.from(isA ? 'c00c000100010000000000047f000001' : '', 'hex');
      const question = query.subarray(12, questionEnd);
      server.send(Buffer.concat([query.subarray(0, 2), head, question, record]), port, '127.0.0.1');
    });
    const resolver = new Resolver({ timeout: 3_600_000 });
    resolver.setServers([`127.0.0.1:${server.address().port}`]);
    const ending = new AbortController();
    expect(await askNameServers(resolver, 'hook.test', ending.signal)).toEqual(['127.0.0.1']);
    const asking = askNameServers(resolver, 'silent.test', ending.signal);
    ending.abort();
    expect(await asking).toEqual([]);
  });

  test('a certificate that cannot be verified gets no call, even on an allowed host', async () => {
    const { cert, key } = makeCertificates().server;
    const server = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (_, answer) =>
      answer.end(),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    atEnd(() => void server.close());
    const url = `https://127.0.0.1:${server.address().port}`;
    expect(await callerOf(['127.0.0.1']).post(url, REQUEST)).toEqual({
      reason: 'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
    });
  });

  test('a redirect is not followed', async () => {
    const target = await startReceiver();
    const { url } = await startReceiver(
      ({ response }) => void response.writeHead(307, { location: target.url }).end(),
    );
    expect(await callerOf(['127.0.0.1']).post(url, REQUEST)).toEqual({ status: 307 });
    expect(target.connectionCount).toBe(0);
  });

  test('an answer that never ends is cut off by its size, and one with a huge head is none', async () => {
    const receiver = await startReceiver(({ response }) => void response.write(Buffer.alloc(200_000)));
    const caller = callerOf([receiver.host], 3_600_000);
    expect(await caller.post(receiver.url, REQUEST)).toEqual({ status: 200 });
    receiver.answer = ({ response }) => void response.writeHead(200, { big: 'a'.repeat(20_000) }).end();
    expect(await caller.post(receiver.url, REQUEST)).toEqual({ reason: 'HPE_HEADER_OVERFLOW' });
  });

  test('a silent listener and a silent resolver are both cut off in time', async () => {
    const { url, host, port } = await startReceiver(() => undefined);
    const caller = callerOf([host, 'hook.test'], 50, () => new Promise(() => {}));
    for (const address of [url, `http://hook.test:${port}`])
      expect(await caller.post(address, REQUEST)).toEqual({ reason: 'No answer came in time.' });
  });

  test('a listener that switches protocols keeps no connection', async () => {
    const head = 'HTTP/1.1 101 Switching\r\nconnection: upgrade\r\nupgrade: other\r\n\r\n';
    let closing: Promise<unknown>;
    const { url, host } = await startReceiver(({ response }) => {
      closing = once(response, 'close');
      response.socket.write(head);
    });
    expect((await callerOf([host], 3_600_000).post(url, REQUEST)).status ?? 101).toBe(101);
    await closing;
  });
});
