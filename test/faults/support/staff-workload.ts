import type { Below } from './calls.ts';
import { pick, pickServers, type Scene } from './scene.ts';

/** A grant, a charge or an undo that a server has acknowledged. */
export interface Operation {
  id: number;
  kind: string;
  /** Its name in the staff log. */
  action: string;
  note: string;
  userIDs: number[];
  /** For each person, in hundredths. */
  gain: number;
}

/** An organiser who grants, charges, undoes and reverses. Every call has a key, and must succeed. */
export class StaffWorkload {
  readonly operations: Operation[] = [];
  /** Calls that met a fault which left their outcome in doubt. */
  retriedCount = 0;
  readonly #scene: Scene;
  readonly #reversed = new Set();
  #orderCount = 0;

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  async work(below: Below) {
    const servers = pickServers(below);
    const operation = await this.#order(below, servers);
    if (below(2) === 0) await this.#undo(operation, servers);
    await this.#reverseLatest(servers);
  }

  async beginOversight() {
    const { organiser, calls, attempts } = this.#scene;
    attempts.oversight = 'beginning';
    await calls.succeed(organiser, [0], 'PUT', '/admin/settings', { oversight: true });
    attempts.oversight = 'on';
  }

  async #order(below: Below, servers: number[]): Promise<Operation> {
    const { people } = this.#scene;
    const kind = pick(below, ['grant', 'charge']);
    const [note, hundredths] = [`order ${this.#orderCount++}`, 1 + below(5000)];
    const all = below(3) === 0;
    const first = below(people.length);
    const userIDs = (all ? people : people.slice(first, first + 3)).map(({ id }) => id);
    const body = { ...(all ? { all } : { userIDs }), amount: hundredths / 100, note };
    const { id } = await this.#post(servers, `/admin/${kind}s`, body, note);
    const gain = kind === 'grant' ? hundredths : -hundredths;
    const operation = { id, kind, action: kind, note, userIDs, gain };
    this.operations.push(operation);
    return operation;
  }

  async #undo({ id: undoneId, kind, note, userIDs, gain }: Operation, servers: number[]) {
    const { id } = await this.#post(servers, `/admin/${kind}s/${undoneId}/undo`, undefined, `undo ${note}`);
    this.operations.push({ id, kind: 'undo', action: `${kind}_undone`, note, userIDs, gain: -gain });
  }

  async #reverseLatest(servers: number[]) {
    const { attempts } = this.#scene;
    const original = attempts.all.findLast(
      ({ kind, action, acknowledged, audience, isOverseen }) =>
        !kind && action === 'pay' && acknowledged && (audience === 'public' || isOverseen),
    );
    if (!original || this.#reversed.has(original)) return;
    this.#reversed.add(original);
    const { actorId, targetId, hundredths, acknowledged } = original;
    const reversal = attempts.add({ id: targetId }, { id: actorId }, hundredths, {
      kind: 'reversal',
      original,
      // Staff see a reversal as they see its original, whenever it is made.
      isOverseen: acknowledged.oversight === true,
    });
    const { note } = reversal;
    const path = `/admin/transactions/${acknowledged.id}/reverse`;
    attempts.acknowledge(reversal, await this.#post(servers, path, { note }, note));
  }

  async #post(servers: number[], path: string, body, key: string) {
    const { organiser, calls } = this.#scene;
    const result = await calls.succeed(organiser, servers, 'POST', path, body, { 'idempotency-key': key });
    if (result.wasInDoubt) this.retriedCount++;
    return result.body;
  }
}
