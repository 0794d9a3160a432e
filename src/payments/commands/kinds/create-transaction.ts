import type { Actor, Permission } from '../../../actors/actor.ts';
import { ApiError } from '../../../api/errors.ts';
import type { NewTransaction, Transaction } from '../../schemas.ts';
import type { Signable } from '../../signing/signable.ts';
import type { Content } from '../../transactions/rows.ts';
import type { Batch } from '../batch.ts';
import type { Command } from '../command.ts';
import { decideCreation, prepareCreation } from '../creating.ts';
import { type IdempotencyKey, readIdempotencyKey } from '../idempotency-keys.ts';
import { checkNote, readAmount } from '../input.ts';
import { asFirstCreated, KeyUses } from '../parts/key-uses.ts';
import { Transactions } from '../parts/transactions.ts';

/** Pays someone, or asks them to pay. */
export class CreateTransaction implements Command<Transaction>, Signable {
  readonly actor: Actor;
  readonly permission: Permission;
  readonly accountIds: number[];
  readonly action: Content['action'];
  readonly content: Content;
  readonly proofs: Signable['proofs'] = {};
  readonly #key: IdempotencyKey | undefined;
  readonly #toldOfOversight: boolean | undefined;

  /** @param toldOfOversight What the app has told the person. If it was `false`, oversight refuses this. */
  constructor(actor: Actor, content: Content, key?: IdempotencyKey, toldOfOversight?: boolean) {
    this.#toldOfOversight = toldOfOversight;
    this.actor = actor;
    this.permission = content.action;
    this.accountIds = [content.actor_id, content.target_id];
    this.action = content.action;
    this.content = content;
    this.#key = key;
  }

  /** Makes every check of the input that needs no lock. */
  static from(actor: Actor, input: NewTransaction, keyText?: string): CreateTransaction {
    const { targetID, note, action = 'pay', audience = 'private' } = input;
    const { accountId } = actor;
    const amount = readAmount('amount', input.amount);
    checkNote(note);
    if (targetID === accountId)
      throw new ApiError(400, 'self_transaction', 'You cannot pay or ask yourself.', 'targetID');
    const key =
      keyText === undefined
        ? undefined
        : readIdempotencyKey(accountId, keyText, [action, targetID, amount, note, audience]);
    return new CreateTransaction(
      actor,
      { actor_id: accountId, target_id: targetID, action, amount, note, audience },
      key,
      input.oversight,
    );
  }

  prepare(batch: Batch): void {
    prepareCreation(batch, this);
    batch.use(KeyUses).willNeed(this.#key);
  }

  decide(batch: Batch): () => Transaction {
    const transactions = batch.use(Transactions);
    const change = batch.use(KeyUses).once(
      this.#key,
      () => transactions.create(decideCreation(batch, this, { toldOfOversight: this.#toldOfOversight })),
      (first) => asFirstCreated(first, this.content.audience),
    );
    return () => transactions.present(change);
  }
}
