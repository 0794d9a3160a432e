import { expect } from 'vitest';
import { CookieJar } from '../../src/client/cookie-jar.ts';
import { SoftwareAuthenticator, type SoftwareAuthenticatorOptions } from '../../src/testing/index.ts';
import { type Answer, quickFetch } from './quick-fetch.ts';

/** One person's app: plain HTTP, a cookie jar and an authenticator. */
export class Caller {
  id = 0;
  username = '';
  url: string;
  jar = new CookieJar();
  device: SoftwareAuthenticator;
  origin: string;
  fetch = quickFetch;

  constructor(url: string, device: SoftwareAuthenticatorOptions) {
    this.url = url;
    this.origin = device.origin;
    this.device = new SoftwareAuthenticator(device);
  }

  /** Sends the body as it is. */
  async raw(method: string, path: string, body?, headers = {}) {
    const response = await this.fetch(this.url + path, {
      method,
      body,
      headers: { ...this.jar.header, ...headers },
    });
    this.jar.store(response.headers);
    const isEndless = response.headers.get('content-type') === 'text/event-stream';
    const text = await (isEndless ? readUntilCaughtUp(response) : response.text());
    const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  send(method: string, path: string, body?, headers = {}) {
    if (body === undefined) return this.raw(method, path, undefined, headers);
    return this.raw(method, path, JSON.stringify(body), { 'content-type': 'application/json', ...headers });
  }

  get = (path: string) => this.send('GET', path);
  post = (path: string, body?, headers = {}) => this.send('POST', path, body, headers);
  put = (path: string, body?) => this.send('PUT', path, body);
  patch = (path: string, body?) => this.send('PATCH', path, body);
  delete = (path: string, body?) => this.send('DELETE', path, body);

  signUpOptions = (username: string, more = {}) =>
    ok(this.post('/signup/public-key/challenge', { username, ...more }));
  signInOptions = (body?) => ok(this.post('/login/public-key/challenge', body));
  finish = (response) => this.post('/login/public-key', response);

  async signUp(username: string, more = {}, overrides = {}) {
    await ok(this.finish(this.device.register(await this.signUpOptions(username, more), overrides)));
    ({ id: this.id, username: this.username } = await this.me());
    return this;
  }

  signIn = async (overrides = {}) =>
    this.finish(this.device.authenticate(await this.signInOptions(), overrides));
  newDevice = (options = {}) => new SoftwareAuthenticator({ origin: this.origin, ...options });
  addPasskey = async (device = this.newDevice(), overrides = {}) =>
    this.post('/me/passkeys', device.register(await ok(this.post('/me/passkeys/challenge')), overrides));
  reauthenticate = async (device = this.device) =>
    this.post('/me/reauthenticate', device.authenticate(await ok(this.post('/me/reauthenticate/challenge'))));
  passkeys = async () => (await ok(this.get('/me/passkeys'))).passkeys;
  sessions = async () => (await ok(this.get('/me/sessions'))).sessions;
  events = async () => (await ok(this.get('/me/events'))).events;
  recoveryCodes = async () => (await ok(this.post('/me/recovery-codes'))).codes;
  recover = (code: string, username = this.username) => this.post('/recover', { username, code });
  me = async () => (await ok(this.get('/me'))).profile;
  balance = async () => (await this.me()).balance;
  relate = (other: Caller, relationship: string) => this.post(`/profiles/${other.id}`, { relationship });

  async befriend(other: Caller) {
    await ok(this.relate(other, 'friend'));
    await ok(other.relate(this, 'friend'));
  }

  pay = (target: Caller, amount, more = {}, headers = {}) =>
    this.post('/transactions', { targetID: target.id, amount, note: 'test', ...more }, headers);
  request = (target: Caller, amount, more = {}, headers = {}) =>
    this.pay(target, amount, { action: 'request', ...more }, headers);
  answer = ({ id }, action: string, more = {}, headers = {}) =>
    this.send('PUT', `/transactions/${id}`, { action, ...more }, headers);
  /** The passkey's answer for a payment's body, or for `{transactionID}`. */
  sign = async (wish, overrides = {}, device = this.device) =>
    device.authenticate(await ok(this.post('/transactions/challenge', wish)), overrides);

  async paySigned(target: Caller, amount, more = {}) {
    const payment = { targetID: target.id, amount, note: 'test', ...more };
    return this.post('/transactions', { ...payment, assertion: await this.sign(payment) });
  }

  split = (amount, shares, more = {}, headers = {}) =>
    this.post('/transactions/split', { amount, note: 'bill', shares, ...more }, headers);
  refund = ({ id }, body?, headers = {}) => this.post(`/transactions/${id}/refund`, body, headers);
  narrow = ({ id }, audience: string) => this.put(`/transactions/${id}/audience`, { audience });
  like = ({ id }) => this.put(`/transactions/${id}/like`);
  comment = ({ id }, text: string) => this.post(`/transactions/${id}/comments`, { text });
  notifications = async () => (await ok(this.get('/me/notifications?limit=100'))).notifications;
  idsAt = async (path: string) => (await ok(this.get(path))).data.map(({ id }) => id);
}

async function readUntilCaughtUp(response: Answer) {
  let text = '';
  for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
    text += piece;
    if (text.includes('event: status')) break;
  }
  return text;
}

/** The body of an answer that must be a success. */
export async function ok(answer) {
  const { status, body, text } = await answer;
  expect(status, text).toBe(200);
  return body;
}

/** Also holds every refusal to the one error shape. */
export async function refused(answer, status: number, code: string, field?: string) {
  const actual = await answer;
  expect({ status: actual.status, ...actual.body }).toEqual({
    status,
    code,
    error: expect.stringMatching(/^[A-Z].{5,}\.$/),
    field,
  });
  return actual;
}

export function countStatuses(answers) {
  const counts = {};
  for (const { status } of answers) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}
