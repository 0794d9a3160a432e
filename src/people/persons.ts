import type { StaffRole } from '../actors/roles.ts';
import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import { isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import type { Person } from './schemas.ts';

export function unknownPerson(id: number, field?: string): ApiError {
  return new ApiError(404, 'user_not_found', `There is no user with the id ${id}.`, field);
}

const DELETED = { username: '', firstName: null, lastName: null, displayName: 'Deleted user', deleted: true };

const selectParties = prepared((queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('users')
    .leftJoin('profiles', 'user_id', 'id')
    .select(['id', 'username', 'name', 'first_name', 'last_name', 'role', 'is_shared', 'deleted_at'])
    .where(isAmong(queries, 'id', ids)),
);

type Names = Record<'first_name' | 'last_name' | 'name', string | null> & { username: string };

type Standing = { role: StaffRole | null; is_shared: number | null; deleted_at: number | null };

export function displayNameOf(row: Names): string {
  return [row.first_name, row.last_name].filter(Boolean).join(' ') || row.name || row.username;
}

/** @param row A user, joined with their profile. */
function toPerson(id: number, row: Names & Standing): Person {
  if (row.deleted_at !== null) return { id, ...DELETED };
  const { username, first_name: firstName, last_name: lastName } = row;
  const person: Person = { id, username, firstName, lastName, displayName: displayNameOf(row) };
  if (row.role) person.role = row.role;
  if (row.is_shared) person.shared = true;
  return person;
}

/** One query for all. The map keeps the order of `ids`, and leaves out those that were never anybody's. */
export async function findParties(queries: Queries, ids: readonly number[]): Promise<Map<number, Person>> {
  if (ids.length === 0) return new Map();
  const rows = await selectParties(queries, ids);
  const rowsById = new Map(rows.map((row) => [row.id, row]));
  const people = new Map<number, Person>();
  for (const id of ids) {
    const row = rowsById.get(id);
    if (row) people.set(id, toPerson(id, row));
  }
  return people;
}

/** Those who still have an account, in the order of `ids`. */
export async function findPeople(queries: Queries, ids: readonly number[]): Promise<Person[]> {
  return [...(await findParties(queries, ids)).values()].filter(({ deleted }) => !deleted);
}

export async function getPerson(queries: Queries, id: number): Promise<Person> {
  const [person] = await findPeople(queries, [id]);
  if (!person) throw unknownPerson(id);
  return person;
}
