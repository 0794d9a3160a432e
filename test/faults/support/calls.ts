import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import type { Caller } from '../../support/caller.ts';
import type { Cluster } from './cluster.ts';

const MAX_ATTEMPTS = 2000;

/** The calls that faults must not miss, by how their requests begin. The rarest is first. */
export const WATCHED_CALLS = {
  cancellation: /^PUT \/orders/,
  purchase: /^POST \/items\/\d+\/buy/,
  refund: /^POST \/transactions\/\d+\/refund/,
  spending: /^POST \/transactions .*acting-as/s,
  'payment by token': /^POST \/transactions .*authorization/s,
  scheduling: /^POST (\/admin)?\/standing-orders /,
};

/** Gives seeded whole numbers under its argument. */
export type Below = (limit: number) => number;

/** A number counts round the two usual servers. */
export type Server = number | 'past';

export type Call = [method: string, path: string, body?: object, headers?: object];

/** Sends the workloads' calls, retries as the API tells callers to, and counts what became of them. */
export class Calls {
  readonly counts = { acknowledged: 0, refused: 0, retried: 0, unknownOutcomes: 0, lostAnswers: 0 };
  readonly refusalCodes = new Set<string>();
  /** The kinds of watched calls that a server was killed amid. */
  readonly killedAmid = new Set<string>();
  readonly #cluster: Cluster;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  /** Goes from server to server until one gives a verdict. */
  async insist(person: Caller, first: Server, ...call: Call) {
    let [mayBeQueued, wasInDoubt] = [false, false];
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { status, body } = await this.send(person, first === 'past' ? first : first + attempt, ...call);
      if (status !== 0 && status !== 503) return { status, body, mayBeQueued, wasInDoubt };
      mayBeQueued ||= status === 0;
      wasInDoubt ||= status === 0 || body.outcome === 'unknown';
      if (attempt === 0) this.counts.retried++;
      await sleep(Math.min(attempt * 10, 100));
    }
    throw new Error('The servers never recovered.');
  }

  /** Sends a call that must succeed to each of the servers at once. All must give the same answer. */
  async succeed(person: Caller, servers: Server[], ...call: Call) {
    const results = await Promise.all(servers.map((server) => this.insist(person, server, ...call)));
    for (const { status, body } of results)
      expect({ status, body }).toEqual({ status: 200, body: results[0].body });
    return { body: results[0].body, wasInDoubt: results.some(({ wasInDoubt }) => wasInDoubt) };
  }

  /** As `insist`, for a call that needs a recent passkey check, which a long run outlasts. Gives its answer. */
  async succeedChecked(person: Caller, server: Server, ...call: Call) {
    const { status, body } = await this.insist(person, server, ...call);
    if (status === 200) return body;
    // A fault may spoil the new check too, which the next try shows.
    expect(body.code).toBe('reauthentication_required');
    const options = await this.succeed(person, [server], 'POST', '/me/reauthenticate/challenge');
    await this.insist(person, server, 'POST', '/me/reauthenticate', person.device.authenticate(options.body));
    return this.succeedChecked(person, server, ...call);
  }

  /** Status 0 is an answer that never came. */
  async send(person: Caller, server: Server, ...call: Call) {
    const { nodes, pastNode } = this.#cluster;
    const node = server === 'past' ? pastNode : nodes[server % nodes.length];
    const { url, killCount } = node;
    const caller = Object.assign(Object.create(person), { url });
    const { status, body, text } = await caller.send(...call).catch(() => ({ status: 0 }));
    expect([0, 200, 400, 401, 403, 404, 409, 503], text).toContain(status);
    if (status === 200) this.counts.acknowledged++;
    if (status >= 400 && status < 500) this.#noteRefusal(body.code);
    if (status === 0) this.counts.lostAnswers++;
    if (status === 0 && node.killCount > killCount) this.#noteKill(call);
    if (body?.outcome === 'unknown') this.counts.unknownOutcomes++;
    if (status === 0 || status === 503) await sleep(5);
    return { status, body };
  }

  #noteRefusal(code: string) {
    this.counts.refused++;
    this.refusalCodes.add(code);
  }

  #noteKill([method, path, , headers = {}]: Call) {
    const head = [method, path, ...Object.keys(headers), ''].join(' ');
    for (const [kind, start] of Object.entries(WATCHED_CALLS))
      if (start.test(head)) this.killedAmid.add(kind);
  }
}
