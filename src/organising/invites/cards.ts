// The cards that still wait for their people, to be printed again.

import type { Queries } from '../../database/dialect.ts';
import { compareGroupNames } from '../group-names.ts';
import { MAX_ROSTER_PEOPLE } from '../roster/limits.ts';
import { type Issuer, linkTo, recallCode } from './codes.ts';
import { holderOf, selectOpenInvites } from './records.ts';
import type { CardGroups, OpenCards } from './schemas.ts';

const selectOpenCards = (queries: Queries) => selectOpenInvites(queries).where('list_id', 'is not', null);

export async function listOpenCards(
  queries: Queries,
  { secret, origin }: Issuer,
  group?: string,
): Promise<OpenCards> {
  const open = group ? selectOpenCards(queries).where('group_name', '=', group) : selectOpenCards(queries);
  const rows = await open
    .clearSelect()
    .select(['invitations.id', 'invitations.expires_at', 'code_seed', 'code_hash'])
    .select(['first_name', 'last_name', 'username', 'group_name'])
    .orderBy('invitations.id', 'desc')
    .limit(MAX_ROSTER_PEOPLE)
    .execute();
  const { count } = await open
    .clearSelect()
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .executeTakeFirstOrThrow();
  const cards = rows.reverse().flatMap((row) => {
    const [holder, code] = [holderOf(row), recallCode(secret, row)];
    if (!holder || !code) return [];
    return {
      id: row.id,
      ...holder,
      group: row.group_name,
      code,
      link: linkTo(origin, code),
      dateExpires: row.expires_at,
    };
  });
  return { cards, count };
}

export async function listCardGroups(queries: Queries): Promise<CardGroups['groups']> {
  const groups = await selectOpenCards(queries)
    .clearSelect()
    .select(({ fn }) => ['group_name as name', fn.countAll<number>().as('count')])
    .groupBy('group_name')
    .execute();
  return groups.sort((left, right) => compareGroupNames(left.name ?? '', right.name ?? ''));
}
