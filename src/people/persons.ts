import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import type { Person } from './schemas.ts';

export function unknownPerson(id: number, field?: string): ApiError {
  return new ApiError(404, 'user_not_found', `There is no user with the id ${id}.`, field);
}

/** One query for all. The map keeps the order of `ids`, and leaves out those that are nobody's. */
export async function findPeople(queries: Queries, ids: readonly number[]): Promise<Map<number, Person>> {
  if (ids.length === 0) return new Map();
  const rows = await queries
    .selectFrom('users')
    .innerJoin('profiles', 'user_id', 'id')
    .select(['id', 'username', 'name', 'first_name', 'last_name'])
    .where('id', 'in', [...new Set(ids)])
    .execute();
  const rowsById = new Map(rows.map((row) => [row.id, row]));
  const people = new Map<number, Person>();
  for (const id of ids) {
    const row = rowsById.get(id);
    if (!row) continue;
    const { username, first_name: firstName, last_name: lastName } = row;
    const displayName = [firstName, lastName].filter(Boolean).join(' ') || row.name || username;
    people.set(id, { id, username, firstName, lastName, displayName });
  }
  return people;
}

/** @param field The input that gave the id, for the error. */
export async function getPerson(queries: Queries, id: number, field?: string): Promise<Person> {
  const person = (await findPeople(queries, [id])).get(id);
  if (!person) throw unknownPerson(id, field);
  return person;
}
