import { expect } from 'vitest';
import type { Caller } from '../../support/caller.ts';
import { PATIENTLY } from '../../support/waiting.ts';
import { addWebhook, type ReceivedCall, startReceiver } from '../../support/webhooks.ts';
import { hurryDeliveries } from './books.ts';
import type { Cluster } from './cluster.ts';

const REFUSED_ONE_IN = 7;

/** A receiver for some people's webhooks. It refuses some calls, and keeps one open, so that a kill finds it under way. */
export class WebhookWorkload {
  /** By the owner's id, which is also the path of their webhook. */
  readonly secrets = new Map<number, string>();
  readonly accepted = new Set<ReceivedCall>();
  receiver: Awaited<ReturnType<typeof startReceiver>>;
  killedAmidCount = 0;
  #cluster: Cluster;
  #held: ReceivedCall | undefined;
  #isMisbehaving = true;

  static async start() {
    const workload = new WebhookWorkload();
    workload.receiver = await startReceiver((call) => workload.#answer(call));
    return workload;
  }

  get host(): string {
    return this.receiver.host;
  }

  get isHoldingACall(): boolean {
    return this.#held !== undefined;
  }

  /** Call it before the owners have any notification. */
  async prepare(cluster: Cluster, owners: Caller[]) {
    this.#cluster = cluster;
    for (const owner of owners)
      this.secrets.set(owner.id, (await addWebhook(owner, `${this.receiver.url}/${owner.id}`)).secret);
  }

  async drain() {
    this.#isMisbehaving = false;
    this.#held?.response.writeHead(503).end();
    await expect
      .poll(() => hurryDeliveries(this.#cluster.database.url), { ...PATIENTLY, interval: 300 })
      .toBe(0);
  }

  #answer(call: ReceivedCall): number | undefined {
    if (this.#isMisbehaving && !this.#held) return this.#hold(call);
    if (this.#isMisbehaving && this.receiver.calls.length % REFUSED_ONE_IN === 0) return 500;
    this.accepted.add(call);
    return 204;
  }

  #hold(call: ReceivedCall): undefined {
    const countKills = () => this.#cluster.everyNode.reduce((sum, { killCount }) => sum + killCount, 0);
    const killsBefore = countKills();
    this.#held = call;
    call.response.on('close', () => {
      this.#held = undefined;
      if (this.#isMisbehaving && countKills() > killsBefore) this.killedAmidCount++;
    });
  }
}
