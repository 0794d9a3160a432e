import type { Actor, Permission } from '../../../actors/actor.ts';
import { ApiError } from '../../../api/errors.ts';
import type { Audience } from '../../../people/schemas.ts';
import { checkApprovedAmount } from '../../misread-fields.ts';
import type { RequestAnswer, Transaction } from '../../schemas.ts';
import type { Signable } from '../../signing/signable.ts';
import { byIdsOf, type ReadRow } from '../../transactions/reading.ts';
import { notPending, otherPartyOf } from '../../transactions/rows.ts';
import { narrowest } from '../../transactions/visibility.ts';
import type { Batch } from '../batch.ts';
import type { Command } from '../command.ts';
import { peopleOf } from '../creating.ts';
import { answerKey, type IdempotencyKey } from '../idempotency-keys.ts';
import { BlocksBetween } from '../parts/blocks.ts';
import { KeyUses } from '../parts/key-uses.ts';
import { Signatures } from '../parts/signatures.ts';
import { type Change, Transactions } from '../parts/transactions.ts';
import { allowedAudience, preparePayment, settlePayment } from '../settling.ts';

const STATUS_AFTER = { approve: 'settled', deny: 'denied', cancel: 'cancelled' } as const;

/** Approves, denies or cancels a request. Both parties are locked, so of two answers that race only one can win. */
export class AnswerRequest implements Command<Transaction>, Signable {
  readonly actor: Actor;
  readonly permission: Permission;
  readonly accountIds: number[];
  readonly action: RequestAnswer['action'];
  /** The request as it was before the lock. */
  readonly content: ReadRow;
  readonly request: { id: number; narrowTo: Audience | undefined };
  readonly proofs: Signable['proofs'] = {};
  readonly #key: IdempotencyKey | undefined;

  constructor(actor: Actor, request: ReadRow, answer: RequestAnswer, keyText?: string) {
    const { action, audience } = answer;
    if (actor.accountId !== (action === 'cancel' ? request.actor_id : request.target_id)) {
      const who = action === 'cancel' ? 'the person who made a request' : 'the person who was asked';
      throw new ApiError(403, 'not_allowed', `Only ${who} can ${action} it.`).withParams({
        reason: action === 'cancel' ? 'not_the_asker' : 'not_the_asked',
      });
    }
    checkApprovedAmount(answer, request.amount);
    this.actor = actor;
    this.permission = action === 'approve' ? 'pay' : 'request';
    this.accountIds = [request.actor_id, request.target_id];
    this.action = action;
    this.content = request;
    this.request = { id: request.id, narrowTo: audience };
    this.#key =
      keyText === undefined
        ? undefined
        : answerKey(actor.accountId, keyText, [action, request.id, audience ?? '']);
  }

  prepare(batch: Batch): void {
    batch.use(Signatures).willNeed(this);
    const { actor, content } = this;
    const parties = peopleOf(actor, otherPartyOf(content, actor.accountId));
    batch.use(Transactions).willNeedParties([...parties, ...byIdsOf([content], actor.accountId)]);
    batch.use(Transactions).willNeed(this.request.id);
    batch.use(KeyUses).willNeed(this.#key);
    if (this.action === 'approve') preparePayment(batch, this);
    if (this.#mayMeetBlock) batch.use(BlocksBetween).willNeed(parties);
  }

  decide(batch: Batch): () => Transaction {
    const transactions = batch.use(Transactions);
    const change = batch.use(KeyUses).once(
      this.#key,
      () => transactions.update(this.#answer(batch)),
      ({ audience, balance }) => ({
        row: { ...transactions.get(this.request.id), audience: audience ?? this.content.audience },
        viewerId: this.actor.accountId,
        balance,
        reactions: this.content,
      }),
    );
    return () => transactions.present(change);
  }

  /** A block between the parties cancels their requests, but that of a shared account's member does not. */
  get #mayMeetBlock(): boolean {
    return this.action === 'approve' && this.actor.memberId !== undefined;
  }

  #answer(batch: Batch): Change {
    const request = batch.use(Transactions).get(this.request.id);
    if (request.status !== 'pending') throw notPending(request.status);
    if (this.#mayMeetBlock) batch.use(BlocksBetween).check(this.actor, request.actor_id, 'id');
    batch.use(Signatures).check(this);

    const payment = this.action === 'approve' ? settlePayment(batch, this) : undefined;
    const row = {
      ...request,
      status: STATUS_AFTER[this.action],
      completed_at: batch.now,
      audience: payment
        ? narrowest(allowedAudience(batch, request), this.request.narrowTo)
        : request.audience,
      key_fingerprint: payment?.keyFingerprint ?? null,
      target_member_id: this.action === 'cancel' ? null : (this.actor.memberId ?? null),
    };
    const viewerId = this.actor.accountId;
    return { row, viewerId, balance: batch.books.get(viewerId).balance, reactions: this.content, payment };
  }
}
