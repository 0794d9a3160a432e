import { expect } from 'vitest';
import type { Caller } from './caller.ts';
import type { Workload } from './fault-workload.ts';

/** A grant, a charge or an undo that a server has acknowledged. */
interface Operation {
  id: number;
  kind: string;
  /** Its name in the staff log. */
  action: string;
  note: string;
  userIDs: number[];
  /** For each person, in hundredths. */
  gain: number;
}

/** An organiser who grants, charges, undoes and reverses amid a workload. Every call has a key, and must succeed. */
export class StaffWorkload {
  readonly operations: Operation[] = [];
  /** Calls that met a fault which left their outcome in doubt. */
  retriedCount = 0;
  readonly #workload: Workload;
  readonly #organiser: Caller;
  readonly #people: Caller[];
  readonly #reversed = new Set();
  #orderCount = 0;

  constructor(workload: Workload, organiser: Caller, people: Caller[]) {
    this.#workload = workload;
    this.#organiser = organiser;
    this.#people = people;
  }

  /** @param below Gives seeded whole numbers under its argument. */
  async work(below: (limit: number) => number) {
    while (this.#workload.isRunning) {
      const servers = [[0], [1], [0, 1]][below(3)];
      const operation = await this.#order(below, servers);
      if (below(2) === 0) await this.#undo(operation, servers);
      await this.#reverseLatest(servers);
    }
  }

  async beginOversight() {
    this.#workload.oversight = 'beginning';
    const { status } = await this.#workload.insist(this.#organiser, 0, 'PUT', '/admin/settings', {
      oversight: true,
    });
    expect(status).toBe(200);
    this.#workload.oversight = 'on';
  }

  async #order(below: (limit: number) => number, servers: number[]): Promise<Operation> {
    const [kind, note, hundredths] = [
      ['grant', 'charge'][below(2)],
      `order ${this.#orderCount++}`,
      1 + below(5000),
    ];
    const all = below(3) === 0;
    const first = below(this.#people.length);
    const userIDs = (all ? this.#people : this.#people.slice(first, first + 3)).map(({ id }) => id);
    const body = { ...(all ? { all } : { userIDs }), amount: hundredths / 100, note };
    const { id } = await this.#post(servers, `/admin/${kind}s`, body, note);
    const operation = {
      id,
      kind,
      action: kind,
      note,
      userIDs,
      gain: kind === 'grant' ? hundredths : -hundredths,
    };
    this.operations.push(operation);
    return operation;
  }

  async #undo({ id: undoneId, kind, note, userIDs, gain }: Operation, servers: number[]) {
    const { id } = await this.#post(servers, `/admin/${kind}s/${undoneId}/undo`, undefined, `undo ${note}`);
    this.operations.push({ id, kind: 'undo', action: `${kind}_undone`, note, userIDs, gain: -gain });
  }

  async #reverseLatest(servers: number[]) {
    const { attempted } = this.#workload;
    const original = attempted.findLast(
      ({ action, acknowledged, audience, isOverseen }) =>
        action === 'pay' && acknowledged && (audience === 'public' || isOverseen),
    );
    if (!original || this.#reversed.has(original)) return;
    this.#reversed.add(original);
    const { actorId, targetId, hundredths } = original;
    const note = `reversal of ${original.note}`;
    const path = `/admin/transactions/${original.acknowledged.id}/reverse`;
    const acknowledged = await this.#post(servers, path, { note }, note);
    attempted.push({
      ...{ note, actorId: targetId, targetId: actorId, action: 'pay', hundredths, audience: 'private' },
      ...{ original, acknowledged, mayBe: ['settled'] },
    });
  }

  /** Sends it to each of the servers at once. */
  async #post(servers: number[], path: string, body, key: string) {
    const headers = { 'idempotency-key': key };
    const results = await Promise.all(
      servers.map((server) => this.#workload.insist(this.#organiser, server, 'POST', path, body, headers)),
    );
    for (const result of results) expect(result).toMatchObject({ status: 200, body: results[0].body });
    if (results.some(({ wasInDoubt }) => wasInDoubt)) this.retriedCount++;
    return results[0].body;
  }
}
