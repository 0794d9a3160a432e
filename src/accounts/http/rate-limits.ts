import ipaddr from 'ipaddr.js';
import QuickLRU from 'quick-lru';
import { TooManyTries } from '../../api/errors.ts';
import { isRecord } from '../../base/records.ts';
import type { RouteReply, RouteRequest } from './route.ts';

// A class of 200 behind one address needs about 600 ceremony calls to sign up.
const REQUESTS_PER_MINUTE = 1200;
const COSTLY_REQUESTS_PER_MINUTE = 30;
const MINUTE_MS = 60_000;
const MAX_TRACKED_CALLERS = 50_000;
// In base64. Real ones are far smaller, and the work of reading certificates grows with their size.
const LARGE_ATTESTATION_LENGTH = 24_000;

/** Counts each caller's requests in a minute that starts with the first of them. */
class MinuteCounter {
  readonly #minutes = new QuickLRU<string, { count: number; endsAtMs: number }>({
    maxSize: MAX_TRACKED_CALLERS,
  });

  add(caller: string): { count: number; secondsLeft: number } {
    const now = Date.now();
    let minute = this.#minutes.get(caller);
    if (!minute || minute.endsAtMs <= now) {
      minute = { count: 0, endsAtMs: now + MINUTE_MS };
      this.#minutes.set(caller, minute);
    }
    return { count: ++minute.count, secondsLeft: Math.ceil((minute.endsAtMs - now) / 1000) };
  }
}

/** Each server counts alone. The caller must have been identified. */
export class RateLimits {
  readonly #all = new MinuteCounter();
  readonly #costly = new MinuteCounter();

  count(request: RouteRequest, reply: RouteReply): void {
    const { count, secondsLeft } = this.#all.add(allowanceOf(request));
    reply.header('x-ratelimit-limit', REQUESTS_PER_MINUTE);
    reply.header('x-ratelimit-remaining', Math.max(0, REQUESTS_PER_MINUTE - count));
    reply.header('x-ratelimit-reset', secondsLeft);
    if (count <= REQUESTS_PER_MINUTE) return;
    const wait = `${secondsLeft} second${secondsLeft === 1 ? '' : 's'}`;
    const message = `More than ${REQUESTS_PER_MINUTE} requests in a minute. Try again in ${wait}.`;
    throw new TooManyTries('rate_limited', message, secondsLeft).withParams({
      reason: 'requests',
      max: REQUESTS_PER_MINUTE,
    });
  }

  /** Call this once the body has been read, since a large attestation is costly too. */
  countIfCostly(request: RouteRequest): void {
    if (!isCostly(request)) return;
    const { count, secondsLeft } = this.#costly.add(allowanceOf(request));
    if (count <= COSTLY_REQUESTS_PER_MINUTE) return;
    const message = `More than ${COSTLY_REQUESTS_PER_MINUTE} costly requests, such as exports, in a minute.`;
    throw new TooManyTries('rate_limited', message, secondsLeft).withParams({
      reason: 'costly',
      max: COSTLY_REQUESTS_PER_MINUTE,
    });
  }
}

function allowanceOf(request: RouteRequest): string {
  const { isCeremony, isSentWhileTyping, addressAllowance = 'address' } = request.routeOptions.config;
  if (request.signIn && !isCeremony && !isSentWhileTyping) return `account ${request.signIn.userId}`;
  const kind = isSentWhileTyping ? 'typing' : isCeremony ? 'ceremonies' : addressAllowance;
  return `${kind} ${networkOf(request.ip ?? '')}`;
}

/** One IPv6 customer has a whole /64 network, so all of it counts as one address. */
function networkOf(ip: string): string {
  // Some proxies add the client's port, which is new with each connection.
  const address = ip.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  if (!address.includes(':') || !ipaddr.IPv6.isValid(address)) return address;
  const parsed = ipaddr.IPv6.parse(address);
  return parsed.isIPv4MappedAddress()
    ? parsed.toIPv4Address().toString()
    : parsed.parts.slice(0, 4).join(':');
}

function isCostly({ routeOptions, body }: RouteRequest): boolean {
  if (routeOptions.config.isCostly) return true;
  if (!isRecord(body)) return false;
  const attestation = isRecord(body.response) ? body.response.attestationObject : body.attestation;
  return typeof attestation === 'string' && attestation.length > LARGE_ATTESTATION_LENGTH;
}
