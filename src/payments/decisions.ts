import { notSignedIn } from '../accounts/refusals.ts';
import { ApiError } from '../api/errors.ts';
import { formatCredits } from '../ledger/amounts.ts';
import type { Books, Posting } from '../ledger/books.ts';
import { unknownPerson } from '../people/persons.ts';
import type { Audience } from '../people/schemas.ts';
import type { AnswerCommand, CreateCommand } from './commands.ts';
import type { Conditions } from './conditions.ts';
import { type FirstUse, type IdempotencyKey, type KeyUse, slotOf } from './idempotency.ts';
import type { TransactionRow, ViewedRow } from './rows.ts';
import { narrowest } from './visibility.ts';

const STATUS_AFTER = { approve: 'settled', deny: 'denied', cancel: 'cancelled' } as const;

/** An accepted command. Its row gets its ids when the batch is written. */
export interface Change extends ViewedRow {
  posting?: Posting;
  key?: IdempotencyKey;
}

/** Decides commands one after another, each seeing the effects of those before it. It does no I/O. */
export class Decisions {
  readonly created: Change[] = [];
  readonly answered: Change[] = [];
  readonly repeated = new Map<string, KeyUse>();
  readonly #books: Books;
  readonly #conditions: Conditions;
  readonly #firstUses: ReadonlyMap<string, FirstUse>;
  readonly #createdByKey = new Map<string, Change>();
  readonly #requests: Map<number, TransactionRow>;

  constructor(
    books: Books,
    conditions: Conditions,
    firstUses: ReadonlyMap<string, FirstUse>,
    requests: readonly TransactionRow[],
  ) {
    this.#books = books;
    this.#conditions = conditions;
    this.#firstUses = firstUses;
    this.#requests = new Map(requests.map((row) => [row.id, row]));
  }

  create(command: CreateCommand): ViewedRow | ApiError {
    const { content, key } = command;
    const repeated = key && this.#repeat(content, key);
    if (repeated) return repeated;
    const { actor_id: viewerId, target_id: targetId } = content;
    const { settings, refusals } = this.#conditions;
    if (!settings.has(viewerId)) return notSignedIn();
    if (!settings.has(targetId)) return unknownPerson(targetId, 'targetID');
    const refusal = refusals.get(command);
    if (refusal) return refusal;
    const posting = content.action === 'pay' ? this.#pay(viewerId, targetId, content.amount) : undefined;
    if (posting instanceof ApiError) return posting;

    const row = newRow({ ...content, audience: this.#allowedAudience(content) }, 0, this.#books.now);
    const change = { row, viewerId, balance: this.#books.balanceOf(viewerId), posting, key };
    this.created.push(change);
    if (key) this.#createdByKey.set(slotOf(key), change);
    return change;
  }

  answer(command: AnswerCommand): ViewedRow | ApiError {
    const { type, viewerId, content, audience } = command;
    const request = this.#requests.get(content.id);
    if (request?.status !== 'pending') {
      return new ApiError(409, 'not_pending', `This transaction is already ${request?.status ?? 'gone'}.`);
    }
    const refusal = this.#conditions.refusals.get(command);
    if (refusal) return refusal;
    const posting =
      type === 'approve' ? this.#pay(request.target_id, request.actor_id, request.amount) : undefined;
    if (posting instanceof ApiError) return posting;

    const row = {
      ...request,
      status: STATUS_AFTER[type],
      completed_at: this.#books.now,
      audience: type === 'approve' ? narrowest(this.#allowedAudience(request), audience) : request.audience,
    };
    const change = { row, viewerId, balance: this.#books.balanceOf(viewerId), posting };
    this.answered.push(change);
    this.#requests.set(row.id, row);
    return change;
  }

  /** The first result again, whether it was committed earlier or decided in this very batch. */
  #repeat(content: CreateCommand['content'], key: IdempotencyKey): ViewedRow | ApiError | undefined {
    const stored = this.#firstUses.get(slotOf(key));
    const fresh = this.#createdByKey.get(slotOf(key));
    if ((stored ?? fresh?.key)?.contentHash.equals(key.contentHash) === false) {
      const message = 'This Idempotency-Key was already used for a transaction with other content.';
      return new ApiError(409, 'idempotency_conflict', message, 'Idempotency-Key');
    }
    if (!stored) return fresh;
    this.repeated.set(slotOf(key), { ...stored, key });
    return {
      row: newRow(
        { ...content, audience: stored.audience ?? content.audience },
        stored.transactionId,
        stored.createdAt,
      ),
      viewerId: key.userId,
      balance: stored.balance,
    };
  }

  #allowedAudience({ audience, actor_id, target_id }: CreateCommand['content']): Audience {
    const { settings } = this.#conditions;
    return narrowest(audience, settings.get(actor_id)?.maxAudience, settings.get(target_id)?.maxAudience);
  }

  #pay(from: number, to: number, amount: number): Posting | ApiError {
    const { allowances } = this.#conditions;
    const allowance = allowances.get(from);
    if (allowance !== undefined && amount > allowance) {
      const message = `Your daily limit leaves ${formatCredits(Math.max(0, allowance))} to pay without a signature.`;
      return new ApiError(403, 'signature_required', message, 'amount');
    }
    const posting = this.#books.post({ kind: 'payment', from, to, amount });
    if (typeof posting !== 'string') {
      if (allowance !== undefined) allowances.set(from, allowance - amount);
      return posting;
    }
    const balance = formatCredits(this.#books.balanceOf(from));
    return new ApiError(
      400,
      posting,
      `Your balance of ${balance} does not cover ${formatCredits(amount)}.`,
      'amount',
    );
  }
}

function newRow(content: CreateCommand['content'], id: number, createdAt: number): TransactionRow {
  const isPayment = content.action === 'pay';
  return {
    ...content,
    id,
    asked_amount: isPayment ? null : content.amount,
    status: isPayment ? 'settled' : 'pending',
    created_at: createdAt,
    completed_at: isPayment ? createdAt : null,
    transfer_id: null,
  };
}
