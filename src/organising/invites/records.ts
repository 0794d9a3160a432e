// An invite is two rows with one id: the account store's in `invites`, and the console's in `invitations`.
import type { Selectable } from 'kysely';
import { chunksOf } from '../../base/lists.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { storedHashOf } from './codes.ts';

export const VALUES_PER_STATEMENT = 500;

export type Invitation = Selectable<Tables['invitations']>;

/** The store's columns are `null` once it is revoked, and soon after it has expired. */
export type InviteRow = Invitation & { code_hash: Buffer | null; uses_left: number | null };

export const NO_CARD = {
  first_name: null,
  last_name: null,
  username: null,
  username_key: null,
  listed_username: null,
  name_hash: null,
  list_id: null,
};

export function selectInvites(queries: Queries) {
  return queries
    .selectFrom('invitations')
    .leftJoin('invites', 'invites.id', 'invitations.id')
    .selectAll('invitations')
    .select(['code_hash', 'uses_left']);
}

export function selectOpenInvites(queries: Queries) {
  return selectInvites(queries).where('uses_left', '>', 0).where('invitations.expires_at', '>', nowSeconds());
}

export const isOpen = ({ uses_left, expires_at }: InviteRow): boolean =>
  Boolean(uses_left) && expires_at > nowSeconds();

export function holderOf({
  first_name,
  last_name,
  username,
}: Pick<Invitation, 'first_name' | 'last_name' | 'username'>) {
  if (first_name === null || username === null) return undefined;
  return { firstName: first_name, lastName: last_name, username };
}

/** Runs a read for any number of values, a statement's worth at a time. */
export async function readInChunks<Value, Row>(
  values: Iterable<Value>,
  read: (some: Value[]) => Promise<Row[]>,
): Promise<Row[]> {
  const rows: Row[][] = [];
  for (const some of chunksOf([...values], VALUES_PER_STATEMENT)) rows.push(await read(some));
  return rows.flat();
}

/** Writes the store's rows, and gives their ids in order. */
export function insertCodes(
  { insertReturningIds }: DatabaseTransaction,
  codes: readonly string[],
  uses_left: number,
  expires_at: number,
): Promise<number[]> {
  return insertReturningIds(
    'invites',
    codes.map((code) => ({ code_hash: storedHashOf(code), uses_left, expires_at })),
  );
}

export async function deleteRows(
  queries: Queries,
  table: 'invites' | 'invitations',
  ids: readonly number[],
): Promise<void> {
  for (const some of chunksOf(ids, VALUES_PER_STATEMENT))
    await queries.deleteFrom(table).where('id', 'in', some).execute();
}
