import { expect } from 'vitest';
import { PATIENTLY } from '../../support/waiting.ts';
import { COMMIT } from '../../support/wire.ts';
import { readDueOrders } from './books.ts';
import { type Below, type Calls, WATCHED_CALLS } from './calls.ts';
import { type Cluster, crash } from './cluster.ts';
import { ORDER_KINDS } from './schedule-workload.ts';

const WRITE_CALL = /^(POST|PUT) \/(transactions|admin|standing-orders|items|orders)/;
/** An aimed kill can come a moment too late. */
const MAX_AIMED_KILLS = 5;

const kindOf = ({ action, statement }) => (action === 'grant' ? 'wages' : statement ? 'signed' : 'plain');

/** Breaks a cluster, and knows what it has not hit yet. */
export class Faults {
  readonly tally: Record<string, number> = {};
  readonly #cluster: Cluster;
  readonly #calls: Calls;
  readonly #below: Below;
  readonly #interruptedOrderKinds = new Set<string>();
  #due: [string, (node) => unknown][] = [];

  constructor(cluster: Cluster, calls: Calls, below: Below) {
    this.#cluster = cluster;
    this.#calls = calls;
    this.#below = below;
  }

  /** The kinds of calls and of standing orders that no server has been killed amid. */
  get missed(): string[] {
    return [...this.#missedCalls, ...this.#missedOrders];
  }

  get #missedCalls(): string[] {
    return Object.keys(WATCHED_CALLS).filter((kind) => !this.#calls.killedAmid.has(kind));
  }

  get #missedOrders(): string[] {
    return ORDER_KINDS.filter((kind) => !this.#interruptedOrderKinds.has(kind));
  }

  /** Every kind has its turn before any has a second. */
  async injectNext() {
    if (this.#due.length === 0) this.#due = Object.entries(this.#kinds());
    const [[name, inject]] = this.#due.splice(this.#below(this.#due.length), 1);
    await this.#inject(name, inject);
  }

  /** Each kind of watched call is carried out once with its answer lost, so that its retry must change nothing. */
  async loseWatchedAnswers() {
    for (const [kind, start] of Object.entries(WATCHED_CALLS))
      await this.#inject(`lose the answer to a ${kind}`, (node) => node.fromCallers.cutAt(start, 'after'));
  }

  async killAmidWhatWasMissed() {
    for (const kind of this.missed)
      for (let count = 0; count < MAX_AIMED_KILLS && this.missed.includes(kind); count++)
        await this.#inject(`aim a kill at ${kind}`, (node) =>
          kind in WATCHED_CALLS ? this.#killAmidCall(node, kind) : this.#killAmidRuns(),
        );
  }

  async #inject(name: string, inject: (node) => unknown) {
    await inject(this.#cluster.nodes[this.#below(2)]);
    this.tally[name] = (this.tally[name] ?? 0) + 1;
  }

  #kinds() {
    const { database, nodes } = this.#cluster;
    const everywhere = {
      'kill a server': (node) => this.#killAmidCall(node, this.#missedCalls[0]),
      'kill both servers amid runs': () => this.#killAmidRuns(),
      'lose an answer': (node) => node.fromCallers.cutAt(WRITE_CALL, 'after'),
      'hang up on a call': (node) => node.fromCallers.cutAt(WRITE_CALL, 'during'),
    };
    if (!database.server) return everywhere;
    return {
      ...everywhere,
      'cut before a commit': (node) => node.toDatabase.cutAt(COMMIT, 'before'),
      'cut during a commit': (node) => node.toDatabase.cutAt(COMMIT, 'during'),
      'cut after a commit': (node) => node.toDatabase.cutAt(COMMIT, 'after'),
      'kill a server at its commit': async (node) => {
        await node.toDatabase.cutAt(COMMIT, 'during');
        await crash([node]);
      },
      'cut every connection': () => {
        for (const { toDatabase } of nodes) toDatabase.severAll();
      },
      'kill the database': async () => {
        await database.server.kill();
        await database.server.start();
      },
    };
  }

  async #killAmidCall(node, kind?: string) {
    if (kind) await node.fromCallers.cutAt(WATCHED_CALLS[kind], 'during');
    await crash([node]);
  }

  /** While both servers are down, the database shows what the kill has interrupted. */
  async #killAmidRuns() {
    const { database, nodes, everyNode } = this.#cluster;
    await expect
      .poll(() => this.#readKindsUnderWay(), { ...PATIENTLY, interval: 25 })
      .toEqual(expect.arrayContaining(this.#missedOrders));
    // SQLite has to recover its log only if no process has kept the file open.
    await crash(database.server ? nodes : everyNode, async () => {
      for (const kind of await this.#readKindsUnderWay()) this.#interruptedOrderKinds.add(kind);
    });
  }

  /** Of the orders that have had some of their due runs, and not yet all. */
  async #readKindsUnderWay(): Promise<string[]> {
    const due = await readDueOrders(this.#cluster.database.url);
    return due.filter(({ next_run }) => next_run > 1).map(kindOf);
  }
}
