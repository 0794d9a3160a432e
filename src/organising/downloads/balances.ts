// Everyone's balance as CSV. Each line is as it was when it was read, so payments that go on meanwhile can skew the sum.
import type { Readable } from 'node:stream';
import type { Actor } from '../../actors/actor.ts';
import type { Throttle } from '../../api/heavy-reads.ts';
import { eachPage } from '../../api/paging.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { asTextCell } from '../../payments/statement/cells.ts';
import { asAmountCell, type Separator, streamCsv } from '../../payments/statement/csv.ts';
import { selectAccounts } from '../../people/directory.ts';
import { displayNameOf } from '../../people/persons.ts';
import { readGroupName } from '../group-names.ts';
import { findGroup, findGroupsOf, type Group, unknownGroup } from '../members/groups.ts';
import { recordDownload } from './recording.ts';
import type { BalancesQuery } from './schemas.ts';

// Scripts read these by position, so new ones go last.
const COLUMNS = [
  'ID',
  'Username',
  'Name',
  'First name',
  'Last name',
  'Groups',
  'Role',
  'Suspended',
  'Balance',
];

const LINES_PER_STEP = 200;

export async function openBalances(
  database: Database,
  actor: Actor,
  query: BalancesQuery,
  throttle: Throttle,
): Promise<Readable> {
  const name = readGroupName('group', query.group);
  const group = name === null ? undefined : await findGroup(database.queries, name);
  if (name !== null && !group) throw unknownGroup();
  await recordDownload(database, actor, { action: 'balances_downloaded', group: group?.name });
  return streamCsv(COLUMNS, readLines(database.queries, group, query.separator), query.separator, throttle);
}

async function* readLines(
  queries: Queries,
  group: Group | undefined,
  separator: Separator,
): AsyncGenerator<unknown[][]> {
  const people = queries
    .selectFrom(group ? 'group_members' : 'profiles')
    .select('user_id as id')
    .$if(group !== undefined, (members) => members.where('group_id', '=', Number(group?.id)))
    .orderBy('user_id')
    .limit(LINES_PER_STEP);
  const pages = eachPage((afterId) => people.where('user_id', '>', afterId).execute());
  for await (const page of pages) {
    const ids = page.map(({ id }) => id);
    const rows = await selectAccounts(queries).where('users.id', 'in', ids).orderBy('users.id').execute();
    const groups = await findGroupsOf(queries, ids);
    yield rows.map((row) => [
      row.id,
      ...[
        row.username,
        displayNameOf(row),
        row.first_name,
        row.last_name,
        groups.get(row.id)?.join(', '),
      ].map((text) => asTextCell(text ?? '')),
      row.is_shared ? 'shared' : (row.role ?? (row.is_confederate ? 'confederate' : 'member')),
      row.suspended_at === null ? 'no' : 'yes',
      asAmountCell(row.balance, separator),
    ]);
  }
}
