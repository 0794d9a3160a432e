import type { Actor } from '../../../actors/actor.ts';
import { ApiError } from '../../../api/errors.ts';
import type { NewRefund } from '../../refunds/schemas.ts';
import type { Transaction } from '../../schemas.ts';
import type { Signable } from '../../signing/signable.ts';
import { type Content, payerAndPayeeOf, type TransactionRow } from '../../transactions/rows.ts';
import type { Batch } from '../batch.ts';
import type { Command } from '../command.ts';
import { type CreationOptions, decideCreation, prepareCreation } from '../creating.ts';
import { type IdempotencyKey, readIdempotencyKey } from '../idempotency-keys.ts';
import { checkNote, readAmount } from '../input.ts';
import { BlocksBetween } from '../parts/blocks.ts';
import { asFirstCreated, KeyUses } from '../parts/key-uses.ts';
import { Refunds } from '../parts/refunds.ts';
import { type Change, Transactions } from '../parts/transactions.ts';

const USUAL_NOTE = 'Refund';

/** The payee pays back all or part of a payment. It is always private, and counts toward their limits like any payment. */
export class Refund implements Command<Transaction>, Signable {
  readonly actor: Actor;
  readonly permission = 'pay';
  readonly accountIds: number[];
  readonly action = 'pay';
  readonly content: Content;
  readonly proofs: Signable['proofs'] = {};
  readonly #paymentId: number;
  readonly #input: NewRefund;
  readonly #key: IdempotencyKey | undefined;

  /** @param payment As it was before the lock. The actor must be allowed to see it. */
  constructor(actor: Actor, payment: TransactionRow, input: NewRefund, keyText?: string) {
    const [payerId, payeeId] = payerAndPayeeOf(payment);
    if (actor.accountId !== payeeId)
      throw new ApiError(403, 'not_allowed', 'Only whoever was paid can refund a payment.').withParams({
        reason: 'not_the_payee',
      });
    if (payment.refund_of !== null)
      throw new ApiError(409, 'not_refundable', 'This is itself a refund. Make a new payment instead.');
    const wanted = input.amount === undefined ? undefined : readAmount('amount', input.amount);
    const { note = USUAL_NOTE } = input;
    checkNote(note);
    const amount = wanted ?? payment.amount - (payment.refunded_amount ?? 0);
    this.actor = actor;
    this.accountIds = [payeeId, payerId];
    this.content = {
      actor_id: payeeId,
      target_id: payerId,
      action: 'pay',
      amount,
      note,
      audience: 'private',
    };
    this.#paymentId = payment.id;
    this.#input = input;
    this.#key =
      keyText === undefined
        ? undefined
        : readIdempotencyKey(payeeId, keyText, ['refund', payment.id, wanted ?? 'rest', note]);
  }

  adoptSigned({ note }: Pick<Content, 'note'>): void {
    if (this.#input.note === undefined) this.content.note = note;
  }

  prepare(batch: Batch): void {
    prepareCreation(batch, this);
    batch.use(Transactions).willNeed(this.#paymentId);
    batch.use(KeyUses).willNeed(this.#key);
  }

  decide(batch: Batch): () => Transaction {
    const transactions = batch.use(Transactions);
    const change = batch
      .use(KeyUses)
      .once(this.#key, () => transactions.create(this.payBack(batch)), asFirstCreated);
    return () => transactions.present(change);
  }

  /** For a command that refunds as one of its steps. That command then creates the transaction. */
  payBack(batch: Batch, { ignoresBlocks }: Pick<CreationOptions, 'ignoresBlocks'> = {}): Change {
    const { signature, appSignature } = this.proofs;
    // What is left may have shrunk since it was read. A signature is for one amount only.
    const isFixed = this.#input.amount !== undefined || signature !== undefined || appSignature !== undefined;
    const payment = batch.use(Transactions).get(this.#paymentId);
    const amount = batch.use(Refunds).take(payment, isFixed ? this.content.amount : undefined);
    // The money may pass a block, but no words do. A signed note is from before the block, and cannot be changed.
    const losesNote =
      signature === undefined && batch.use(BlocksBetween).has(this.actor, this.content.target_id);
    return decideCreation(batch, this, {
      content: { ...this.content, amount, note: losesNote ? USUAL_NOTE : this.content.note },
      links: { refund_of: payment.id },
      toldOfOversight: this.#input.oversight,
      ignoresBlocks,
    });
  }
}
