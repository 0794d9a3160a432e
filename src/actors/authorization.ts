// A request is authorised when it arrives, and again under its locks, since it may have waited for them.
import { notSignedIn } from '../accounts/refusals.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { type Account, isOpen, lockAccounts } from '../ledger/accounts.ts';
import type { Actor, CredentialKind } from './actor.ts';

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
  const kinds = new Set<CredentialKind>(actors.flatMap(({ credential }) => credential?.kind ?? []));
  for (const kind of kinds) {
    const holders = actors.filter(({ credential }) => credential?.kind === kind);
    const idOf = ({ credential }: Actor): number => Number(credential?.id);
    const valid = new Set(await kind.lockValid(transaction, holders.map(idOf), skipLocked));
    for (const actor of holders) if (!valid.has(idOf(actor))) revoked.add(actor);
  }
  return revoked;
}

export function refusalOfRevoked({ credential }: Actor): Error {
  return credential?.kind.refusal?.() ?? notSignedIn();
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
