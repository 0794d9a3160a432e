// A push service on loopback. It checks each message as RFC 8030 and RFC 8292 say, and decrypts it as a browser does.
import { createECDH, createPublicKey, randomBytes, randomUUID, verify } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import ece from 'http_ece';
import { expect } from 'vitest';
import { ok } from './caller.ts';
import { atEnd } from './scratch.ts';
import { PATIENTLY } from './waiting.ts';

const MAX_BODY_BYTES = 4096;
const DAY_SECONDS = 86_400;

const bytesOf = (base64url: string) => Buffer.from(base64url, 'base64url');

/** Gives the token's claims, if the holder of `key` has signed it for this service. */
function checkVapid(authorization: string, key: string, origin: string) {
  const [, header, claims, signature, namedKey] =
    /^vapid t=([\w-]+)\.([\w-]+)\.([\w-]+), ?k=([\w-]+)$/.exec(authorization) ?? [];
  expect(namedKey, 'the key that the browser subscribed with').toBe(key);
  expect(JSON.parse(bytesOf(header).toString()).alg).toBe('ES256');
  const [x, y] = [1, 33].map((start) => bytesOf(key).toString('base64url', start, start + 32));
  const publicKey = createPublicKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y } });
  const signed = Buffer.from(`${header}.${claims}`);
  expect(verify('sha256', signed, { key: publicKey, dsaEncoding: 'ieee-p1363' }, bytesOf(signature))).toBe(
    true,
  );
  const { aud, exp, sub } = JSON.parse(bytesOf(claims).toString());
  expect(aud).toBe(origin);
  expect(exp).toBeGreaterThan(Date.now() / 1000);
  expect(exp).toBeLessThanOrEqual(Date.now() / 1000 + DAY_SECONDS);
  expect(sub).toMatch(/^(https:\/\/|mailto:)/);
  return { sub };
}

export async function startPushService() {
  const takers = new Map();
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    response.writeHead(takers.get(request.url)?.(request, body) ?? 404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;

  /** What a browser's `pushManager.subscribe` makes for a site with this `pushKey`. */
  function subscribe(pushKey: string) {
    const path = `/push/${randomUUID()}`;
    const privateKey = createECDH('prime256v1');
    const keys = {
      p256dh: privateKey.generateKeys('base64url'),
      auth: randomBytes(16).toString('base64url'),
    };
    const faults: Error[] = [];
    const device = {
      subscription: { endpoint: origin + path, expirationTime: null, keys },
      /** The statuses for the next messages. After those, each gets 201. */
      answers: [] as number[],
      /** Also those that were not answered with 201. */
      calls: [],
      /** Waits until there are this many. */
      async messages(count: number) {
        await expect.poll(() => device.calls.length + faults.length, PATIENTLY).toBeGreaterThanOrEqual(count);
        expect(faults).toEqual([]);
        return device.calls.map(({ text }) => JSON.parse(text));
      },
    };
    takers.set(path, ({ method, headers }, body: Buffer) => {
      try {
        expect({ method, ...headers }).toMatchObject({
          method: 'POST',
          'content-encoding': 'aes128gcm',
          ttl: expect.stringMatching(/^\d+$/),
        });
        expect(body.length).toBeLessThanOrEqual(MAX_BODY_BYTES);
        const { sub } = checkVapid(headers.authorization, pushKey, origin);
        const text = ece
          .decrypt(body, { version: 'aes128gcm', privateKey, authSecret: keys.auth })
          .toString();
        device.calls.push({ headers, subject: sub, text });
        return device.answers.shift() ?? 201;
      } catch (fault) {
        faults.push(fault);
        return 400;
      }
    });
    return device;
  }
  /** Subscribes a new browser for this caller's sign-in. */
  async function subscribeFor(caller, choices = {}) {
    const device = subscribe((await ok(caller.get('/site'))).pushKey);
    await ok(caller.post('/me/push', { subscription: device.subscription, ...choices }));
    return device;
  }
  return { origin, host: new URL(origin).host, subscribe, subscribeFor };
}
