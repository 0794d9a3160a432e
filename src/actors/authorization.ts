// A request is authorised when it arrives, and again under its locks, since it may have waited for them.
import { notSignedIn } from '../accounts/refusals.ts';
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
  const accounts = await lockAccounts(transaction.queries, [actor.accountId, ...otherIds]);
  const isRevoked = (await findRevoked(transaction, [actor])).has(actor);
  if (isRevoked || !isOpen(accounts.get(actor.accountId))) throw refusalOfRevoked(actor);
  return accounts;
}
