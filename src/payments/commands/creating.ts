// The rules of a new payment or request. A plain one, a refund, a purchase and a standing order's run all follow them.
import { type Actor, idsOf } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { isOpen } from '../../ledger/accounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import { unknownPerson } from '../../people/persons.ts';
import type { Signable } from '../signing/signable.ts';
import { type Content, type Links, newRow } from '../transactions/rows.ts';
import type { Batch } from './batch.ts';
import { BlocksBetween } from './parts/blocks.ts';
import { PendingRequests } from './parts/pending-requests.ts';
import { Signatures } from './parts/signatures.ts';
import { type Change, Transactions } from './parts/transactions.ts';
import { allowedAudience, preparePayment, settlePayment } from './settling.ts';

export interface CreationOptions {
  /** For a command that learns its amount only under the lock. That must not be above the one that it prepared with. */
  content?: Content;
  links?: Links;
  /** What the app has told the person. If it was `false`, oversight refuses the transaction. */
  toldOfOversight?: boolean;
  /** For money that is owed whatever has come between the two since. */
  ignoresBlocks?: boolean;
}

/** The acting account, the member who acts for it, and the other party. */
export const peopleOf = (actor: Actor, otherId: number): number[] => [...idsOf(actor), otherId];

export function prepareCreation(batch: Batch, command: Signable): void {
  const { actor, content } = command;
  const userIds = peopleOf(actor, content.target_id);
  batch.expectRow('transactions');
  batch.use(Signatures).willNeed(command);
  batch.use(Transactions).willNeedParties(userIds);
  batch.use(BlocksBetween).willNeed(userIds);
  if (content.action === 'pay') preparePayment(batch, command);
  else batch.use(PendingRequests).willNeed(content);
}

/** The checks that do not concern money. A standing order must pass them when it is made, too. */
export function checkCreation(batch: Batch, command: Signable, options: CreationOptions): void {
  const { actor, proofs } = command;
  const targetId = (options.content ?? command.content).target_id;
  // Before the target is looked at, so that a signed payment which is sent elsewhere is always a mismatch.
  if (proofs.signature instanceof ApiError) throw proofs.signature;
  if (targetId === MINT || !isOpen(batch.books.find(targetId))) throw unknownPerson(targetId, 'targetID');
  if (!options.ignoresBlocks) batch.use(BlocksBetween).check(actor, targetId);
  if (batch.policy.oversight && options.toldOfOversight === false) {
    const message = 'Organisers now see new payments and requests, so this one was not sent.';
    throw new ApiError(409, 'oversight_changed', message, 'oversight');
  }
  batch.use(Signatures).check(command);
}

/** Checks the transaction and moves its money. The caller then passes the result to `Transactions.create`. */
export function decideCreation(batch: Batch, command: Signable, options: CreationOptions = {}): Change {
  checkCreation(batch, command, options);
  const { content = command.content } = options;
  const viewerId = content.actor_id;
  const payment = content.action === 'pay' ? settlePayment(batch, command, content) : undefined;
  if (!payment) batch.use(PendingRequests).add(content);
  const audience = allowedAudience(batch, content);
  const row = newRow({ ...content, audience }, batch.now, payment?.keyFingerprint ?? null);
  Object.assign(row, options.links);
  row.actor_member_id = command.actor.memberId ?? null;
  if (batch.policy.oversight) row.under_oversight = 1;
  return { row, viewerId, balance: batch.books.get(viewerId).balance, payment };
}
