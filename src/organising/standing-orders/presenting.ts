import type { Queries } from '../../database/dialect.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import { toOrderFields } from '../../schedules/presenting.ts';
import type { OrderRow } from '../../schedules/rows.ts';
import { PEOPLE_NAMED, type Recipients } from '../money/schemas.ts';
import { kindOf, recipientsOf } from './runs.ts';
import type { MintStandingOrder } from './schemas.ts';

export const firstNamedOf = ({ userIDs = [] }: Recipients): number[] => userIDs.slice(0, PEOPLE_NAMED);

/** Everyone whom the answer names. */
export const peopleIdsOf = (order: OrderRow): number[] => [
  order.actor_id,
  ...firstNamedOf(recipientsOf(order)),
];

export const findPeopleOf = (queries: Queries, orders: readonly OrderRow[]): Promise<Map<number, Person>> =>
  findParties(queries, orders.flatMap(peopleIdsOf));

export function toMintStandingOrder(order: OrderRow, people: ReadonlyMap<number, Person>): MintStandingOrder {
  const { group, all, userIDs } = recipientsOf(order);
  return {
    ...toOrderFields(order, people),
    action: kindOf(order),
    group,
    all,
    people: userIDs && firstNamedOf({ userIDs }).flatMap((id) => people.get(id) ?? []),
    peopleCount: userIDs?.length,
  };
}
