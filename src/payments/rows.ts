import type { Selectable } from 'kysely';
import type { Tables } from '../database/tables.ts';
import { toCredits } from '../ledger/amounts.ts';
import type { Person } from '../people/schemas.ts';
import type { Transaction } from './schemas.ts';
import { isParty } from './visibility.ts';

export type TransactionRow = Selectable<Tables['transactions']>;

/** A transaction for one viewer, with the balance that is theirs to see. */
export interface ViewedRow {
  row: TransactionRow;
  viewerId: number;
  balance: number;
}

export function toTransaction(
  { row, viewerId, balance }: ViewedRow,
  people: ReadonlyMap<number, Person>,
): Transaction {
  const [actor, target] = [people.get(row.actor_id), people.get(row.target_id)];
  if (!actor || !target) throw new Error(`A party of transaction ${row.id} has no profile.`);
  return {
    id: row.id,
    action: row.action,
    status: row.status,
    note: row.note,
    audience: row.audience,
    dateCreated: row.created_at,
    dateCompleted: row.completed_at,
    actor,
    target,
    ...(isParty(row, viewerId) && { amount: toCredits(row.amount), balance: toCredits(balance) }),
  };
}
