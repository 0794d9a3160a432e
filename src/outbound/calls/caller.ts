// The only way in which the server calls an address that a member has chosen.
import http from 'node:http';
import https from 'node:https';
import { judgeUrl } from './addresses.ts';
import { checkedLookup, REAL_RESOLVERS, type Resolvers } from './resolving.ts';

/** For all of a call, from looking up its name to the end of its answer. */
export const CALL_SECONDS = 10;
const MAX_ANSWER_BYTES = 64 * 1024;
const MAX_HEAD_BYTES = 16 * 1024;
// Shorter than servers keep an idle connection, so that a call seldom meets one that is just closing.
const KEEP_ALIVE = { keepAlive: true, timeout: 1500 };

export interface OutboundRequest {
  headers: Record<string, string | number>;
  body: string | Uint8Array;
}

/** Nothing else of an answer is kept. The `reason` is for the operator: it would tell a member about the network. */
export type CallResult = { status: number } | { status?: undefined; reason: string };

export class OutboundCaller {
  readonly #allowedHosts: readonly string[];
  readonly #resolvers: Resolvers;
  readonly #timeLimitMs: number;
  readonly #underWay = new Set<AbortController>();
  // Agents of its own ignore any proxy in the environment, and reuse only the connections that were checked here.
  readonly #plainAgent = new http.Agent(KEEP_ALIVE);
  readonly #secureAgent = new https.Agent(KEEP_ALIVE);

  constructor(
    allowedHosts: readonly string[],
    resolvers = REAL_RESOLVERS,
    timeLimitMs = CALL_SECONDS * 1000,
  ) {
    this.#allowedHosts = allowedHosts;
    this.#resolvers = resolvers;
    this.#timeLimitMs = timeLimitMs;
  }

  /** It never rejects, and follows no redirect. */
  async post(address: string, request: OutboundRequest): Promise<CallResult> {
    const ending = new AbortController();
    const timer = setTimeout(() => ending.abort(), this.#timeLimitMs);
    this.#underWay.add(ending);
    try {
      return { status: await this.#send(new URL(address), request, ending.signal) };
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      return { reason: ending.signal.aborted ? 'No answer came in time.' : (code ?? message) };
    } finally {
      clearTimeout(timer);
      this.#underWay.delete(ending);
    }
  }

  /** Cuts off the calls that are under way. */
  close(): void {
    for (const ending of this.#underWay) ending.abort();
    this.#plainAgent.destroy();
    this.#secureAgent.destroy();
  }

  #send(url: URL, { headers, body }: OutboundRequest, signal: AbortSignal): Promise<number> {
    // A socket looks up no name for an IP address, and the operator's list may have changed since the URL was stored.
    const trust = judgeUrl(url, this.#allowedHosts);
    if (trust === 'refused') throw new Error('The address is neither public nor allowed.');
    const isSecure = url.protocol === 'https:';
    return new Promise((resolve, reject) => {
      let status: number | undefined;
      let failure = new Error('The connection closed without an answer.');
      const call = (isSecure ? https : http).request(url, {
        method: 'POST',
        headers: { 'user-agent': 'Tessera', ...headers },
        agent: isSecure ? this.#secureAgent : this.#plainAgent,
        lookup: checkedLookup(this.#resolvers, trust, signal),
        maxHeaderSize: MAX_HEAD_BYTES,
        signal,
      });
      call.on('response', (answer) => {
        status = answer.statusCode;
        let bytes = 0;
        answer.on('data', (chunk: Buffer) => {
          bytes += chunk.length;
          if (bytes > MAX_ANSWER_BYTES) call.destroy();
        });
      });
      call.on('error', (error) => {
        failure = error;
      });
      // The status counts even if the rest of the answer is cut off.
      call.on('close', () => (status === undefined ? reject(failure) : resolve(status)));
      call.end(body);
    });
  }
}
