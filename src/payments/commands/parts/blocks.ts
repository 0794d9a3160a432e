import type { Actor } from '../../../actors/actor.ts';
import { Blocks } from '../../../people/blocks.ts';
import type { Batch, BatchPart } from '../batch.ts';

/** The blocks among a batch's people. */
export class BlocksBetween implements BatchPart {
  readonly #batch: Batch;
  readonly #userIds = new Set<number>();
  #blocks: Blocks | undefined;

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(userIds: readonly number[]): void {
    for (const id of userIds) this.#userIds.add(id);
  }

  async read(): Promise<void> {
    this.#blocks = await Blocks.among(this.#batch.transaction.queries, [...this.#userIds]);
  }

  /** Whether either has blocked the other. Acting for a shared account gets nobody past a block of their own. */
  has(actor: Actor, targetId: number): boolean {
    return this.#refusalFor(actor, targetId) !== undefined;
  }

  /** Throws if there is such a block. */
  check(actor: Actor, targetId: number, field = 'targetID'): void {
    const refusal = this.#refusalFor(actor, targetId, field);
    if (refusal) throw refusal;
  }

  #refusalFor(actor: Actor, targetId: number, field?: string): Error | undefined {
    if (!this.#blocks) throw new Error('A command checked for blocks that it had not asked for.');
    return this.#blocks.refusalFor(actor, targetId, field);
  }
}
