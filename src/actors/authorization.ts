// A request is authorised when it arrives, and again under its locks, since it may have waited for them.
import { notSignedIn } from '../accounts/refusals.ts';
import type { Queries } from '../database/dialect.ts';
import { DatabaseError } from '../database/errors.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { type Account, isOpen, lockAccounts } from '../ledger/accounts.ts';
import type { Actor } from './actor.ts';

/**
 * Gives the actors whose credentials no longer hold, and locks the others' credentials. Take these locks last.
 *
 * @param skipLocked Wait for nothing, and also give those whose credential someone else has locked.
 */
export async function findRevoked(
  transaction: DatabaseTransaction,
  actors: readonly Actor[],
  skipLocked = false,
): Promise<Set<Actor>> {
  const revoked = new Set<Actor>();
  const held = actors.flatMap((actor) =>
    [actor.credential, actor.membership].flatMap((credential) =>
      credential ? { actor, ...credential } : [],
    ),
  );
  for (const kind of new Set(held.map((credential) => credential.kind))) {
    const ofKind = held.filter((credential) => credential.kind === kind);
    const ids = ofKind.map(({ id }) => id);
    const valid = new Set(await kind.lockValid(transaction, ids, skipLocked));
    for (const { actor, id } of ofKind) if (!valid.has(id)) revoked.add(actor);
  }
  return revoked;
}

export function refusalOfRevoked({ credential, membership }: Actor): Error {
  return (membership ?? credential)?.kind.refusal?.() ?? notSignedIn();
}

/**
 * For a change between people that moves no money, such as a block or a comment. It takes the same locks as a payment
 * does, so that neither can slip past the other. Gives the accounts, of which the actor's own is open.
 */
export async function lockAndAuthorize(
  transaction: DatabaseTransaction,
  actor: Actor,
  otherIds: readonly number[] = [],
): Promise<ReadonlyMap<number, Account>> {
  const { queries, wasLockedOut } = transaction;
  const accounts = wasLockedOut
    ? await lockOwnAccountLast(queries, actor.accountId, otherIds)
    : await lockAccounts(queries, [actor.accountId, ...otherIds]);
  const isRevoked = (await findRevoked(transaction, [actor])).has(actor);
  if (isRevoked || !isOpen(accounts.get(actor.accountId))) throw refusalOfRevoked(actor);
  return accounts;
}

/**
 * For a second try. To hold one's own account through another long wait would keep out whoever needs it, such as a
 * suspension. This is not the usual order of locks, so it does not wait for the last one.
 */
async function lockOwnAccountLast(
  queries: Queries,
  ownId: number,
  ids: readonly number[],
): Promise<Map<number, Account>> {
  const otherIds = ids.filter((id) => id !== ownId);
  if (otherIds.length === 0) return lockAccounts(queries, [ownId]);
  const others = await lockAccounts(queries, otherIds);
  const own = await lockAccounts(queries, [ownId], true);
  if (own.size === 0) throw new DatabaseError('conflict', `Account ${ownId} is locked.`);
  return new Map([...others, ...own]);
}
