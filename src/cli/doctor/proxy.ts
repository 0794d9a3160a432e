import type { IncomingMessage } from 'node:http';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { reasonOf } from '../../database/errors.ts';
import type { AppSettings } from '../../server/options.ts';
import {
  type Forwarding,
  MADE_UP_ADDRESS,
  PROXY_CHECK_PATH,
  PROXY_CHECK_PAUSE_MS,
} from '../../server/proxy-check.ts';
import { isLoopback } from '../../webauthn/origins.ts';
import { type Finding, failed, passed, warning } from './findings.ts';
import { describeStatus, get, piecesOf } from './request.ts';

// Two events that arrive within this time of each other were held back, since the server sends them far apart.
const TOGETHER_MS = 200;
const UNBUFFER =
  'Turn off buffering and compression for text/event-stream in the proxy. In nginx, that is "proxy_buffering off".';
const ADD_HEADER = "Have the proxy add the caller's address to X-Forwarded-For.";
const SHARED_LIMIT = 'so all signed-out callers share one rate limit';
const EVADED_LIMIT = 'so anyone can evade the rate limit';

const FORWARDING_FINDINGS = new Map<string, Finding>(
  Object.entries({
    right: passed('headers', "The server learns each caller's address, and believes no made-up one."),
    missing: failed('headers', `The proxy adds no X-Forwarded-For, ${SHARED_LIMIT}.`, ADD_HEADER),
    passed_on: failed('headers', `A caller's own X-Forwarded-For gets through, ${EVADED_LIMIT}.`, ADD_HEADER),
    too_few_trusted: failed(
      'headers',
      `The server takes a proxy for the caller, ${SHARED_LIMIT}.`,
      'Set TRUST_PROXY to the addresses or the number of all proxies on the way, and restart the server.',
    ),
    too_many_trusted: failed(
      'headers',
      `The server believes a made-up X-Forwarded-For, ${EVADED_LIMIT}.`,
      'Lower TRUST_PROXY to the number of proxies on the way, and restart the server.',
    ),
  } satisfies Record<Forwarding, Finding>),
);

export async function checkProxy(origin: string, settings: AppSettings, limitMs: number): Promise<Finding[]> {
  // A browser offers to take a compressed stream, and many a proxy buffers only while it compresses.
  const headers = {
    'x-forwarded-for': MADE_UP_ADDRESS,
    accept: 'text/event-stream',
    'accept-encoding': 'gzip',
  };
  try {
    const answer = await get(origin + PROXY_CHECK_PATH, limitMs + PROXY_CHECK_PAUSE_MS, headers);
    const { text, isBuffered } = await readEvents(answer);
    const forwarding = /"forwarding":"(\w+)"/.exec(text)?.[1] ?? '';
    const finding = judgeForwarding(forwarding, origin, settings);
    if (!finding) {
      const message = `${PROXY_CHECK_PATH} answers ${describeStatus(answer)}, without Tessera's stream.`;
      return [failed('streams', message, 'Have the proxy pass every path on, to a server of this version.')];
    }
    return [
      finding,
      isBuffered
        ? failed('streams', 'The proxy holds events back, so notifications are not live.', UNBUFFER)
        : passed('streams', 'Events arrive as they are sent.'),
    ];
  } catch (error) {
    return [failed('streams', `A stream did not get through: ${reasonOf(error)}.`, UNBUFFER)];
  }
}

function judgeForwarding(
  forwarding: string,
  origin: string,
  { trustProxy }: AppSettings,
): Finding | undefined {
  const { protocol, hostname } = new URL(origin);
  if (forwarding === 'missing' && protocol === 'http:' && isLoopback(hostname))
    return passed('headers', 'A site on localhost needs no forwarded headers.');
  if (forwarding === 'too_many_trusted' && typeof trustProxy !== 'number')
    return warning(
      'headers',
      'The server believes a made-up X-Forwarded-For from this machine, whose address TRUST_PROXY covers.',
      "That is harmless on the proxy's own machine. Anywhere else, narrow TRUST_PROXY to the proxies.",
    );
  return FORWARDING_FINDINGS.get(forwarding);
}

/** Hangs up as soon as it is clear that the first event came alone. */
async function readEvents(answer: IncomingMessage): Promise<{ text: string; isBuffered: boolean }> {
  const body = answer.headers['content-encoding'] === 'gzip' ? unzipped(answer) : answer;
  let text = '';
  let hangingUp: NodeJS.Timeout | undefined;
  let hasHungUp = false;
  try {
    for await (const piece of piecesOf(body)) {
      text += piece;
      if (!text.includes('\n\n')) continue;
      hangingUp ??= setTimeout(() => {
        hasHungUp = true;
        body.destroy();
      }, TOGETHER_MS);
    }
  } catch (error) {
    if (!hasHungUp) throw error;
  } finally {
    clearTimeout(hangingUp);
    answer.destroy();
  }
  return { text, isBuffered: text.includes('event: end') };
}

function unzipped(answer: IncomingMessage): Readable {
  // Whoever reads the last stream of a pipeline gets its errors, so the callback has nothing to do.
  return pipeline(answer, createGunzip(), () => {});
}
