import type { Actor, Permission } from '../../../actors/actor.ts';
import { ApiError } from '../../../api/errors.ts';
import { isOpen } from '../../../ledger/accounts.ts';
import { MINT } from '../../../ledger/transfers.ts';
import { unknownPerson } from '../../../people/persons.ts';
import type { NewTransaction, Transaction } from '../../schemas.ts';
import type { Signable } from '../../signing/signable.ts';
import { type Content, HIDDEN_NOTE, newRow } from '../../transactions/rows.ts';
import type { Batch } from '../batch.ts';
import type { Command } from '../command.ts';
import { type IdempotencyKey, readIdempotencyKey } from '../idempotency-keys.ts';
import { checkNote, readAmount } from '../input.ts';
import { BlocksBetween } from '../parts/blocks.ts';
import { KeyUses } from '../parts/key-uses.ts';
import { PendingRequests } from '../parts/pending-requests.ts';
import { Signatures } from '../parts/signatures.ts';
import { type Change, Transactions } from '../parts/transactions.ts';
import { allowedAudience, preparePayment, settlePayment } from '../settling.ts';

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
    batch.expectRow('transactions');
    batch.use(Signatures).willNeed(this);
    batch.use(Transactions).willNeedParties(this.accountIds);
    batch.use(BlocksBetween).willNeed(this.accountIds);
    batch.use(KeyUses).willNeed(this.#key);
    if (this.action === 'pay') preparePayment(batch, this);
    else batch.use(PendingRequests).willNeed(this.content);
  }

  decide(batch: Batch): () => Transaction {
    const { content } = this;
    const transactions = batch.use(Transactions);
    const change = batch.use(KeyUses).once(
      this.#key,
      () => transactions.create(this.#create(batch)),
      (first) => {
        // A request was made unsigned, whoever has signed its approval since.
        const signedBy = this.action === 'pay' ? first.keyFingerprint : null;
        const row = newRow(
          { ...content, audience: first.audience ?? content.audience },
          first.createdAt,
          signedBy,
        );
        return {
          row: {
            ...row,
            id: first.transactionId,
            under_oversight: first.underOversight,
            ...(first.noteHidden && HIDDEN_NOTE),
          },
          viewerId: content.actor_id,
          balance: first.balance,
        };
      },
    );
    return () => transactions.present(change);
  }

  #create(batch: Batch): Change {
    const { content, proofs } = this;
    const { actor_id: viewerId, target_id: targetId } = content;
    // Before the target is looked at, so that a signed payment which is sent elsewhere is always a mismatch.
    if (proofs.signature instanceof ApiError) throw proofs.signature;
    if (targetId === MINT || !isOpen(batch.books.find(targetId))) throw unknownPerson(targetId, 'targetID');
    batch.use(BlocksBetween).check(viewerId, targetId);
    const { oversight } = batch.policy;
    if (oversight && this.#toldOfOversight === false) {
      const message = 'Organisers now see new payments and requests, so this one was not sent.';
      throw new ApiError(409, 'oversight_changed', message, 'oversight');
    }
    batch.use(Signatures).check(this);

    const payment = this.action === 'pay' ? settlePayment(batch, this) : undefined;
    if (!payment) batch.use(PendingRequests).add(content);
    const row = newRow(
      { ...content, audience: allowedAudience(batch, content) },
      batch.now,
      payment?.keyFingerprint ?? null,
    );
    if (oversight) row.under_oversight = 1;
    return {
      row,
      viewerId,
      balance: batch.books.get(viewerId).balance,
      payment,
    };
  }
}
