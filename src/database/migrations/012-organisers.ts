import { setImmediate as nextTurn } from 'node:timers/promises';
import { type ColumnDefinitionBuilder, sql } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const PEOPLE_PER_STEP = 500;

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const primary = (column: ColumnDefinitionBuilder) => column.notNull().primaryKey();

export async function organisers(tools: SchemaTools): Promise<void> {
  await allowDebts(tools);
  await extendTransactions(tools);
  await createSiteTables(tools);
  await createMemberTables(tools);
  await createInvitations(tools);
  await createReports(tools);
  await addSortNames(tools);
}

// A balance may now be negative, so the database checks each debit in its place.
async function allowDebts(tools: SchemaTools): Promise<void> {
  const { integer } = tools.types;
  await tools.addColumn('ledger_accounts', 'credit_limit', integer);
  await tools.addColumn('ledger_transfers', 'by_id', integer);
  await tools.addColumn('ledger_entries', 'balance_floor', integer);
  await tools.addCheck(
    'ledger_entries',
    'debit_keeps_its_floor',
    sql`balance_after >= coalesce(balance_floor, 0) or amount > 0 or account_id = 0`,
  );
  await tools.dropCheck('ledger_accounts', 'only_the_mint_is_negative');
}

// None of these columns has an index, since on MySQL every payment would add to it.
async function extendTransactions(tools: SchemaTools): Promise<void> {
  const { integer, shortText } = tools.types;
  for (const column of ['refund_of', 'refunded_amount', 'by_id', 'under_oversight', 'note_hidden'])
    await tools.addColumn('transactions', column, integer);
  await tools.addColumn('transactions', 'reported_by', shortText(16));
  await tools.createTable('disclosures', (table) =>
    table
      .addColumn('transaction_id', integer, primary)
      .addColumn('actor_id', integer, required)
      .addColumn('target_id', integer, required),
  );
  await tools.createIndex('disclosures', ['actor_id', 'transaction_id']);
  await tools.createIndex('disclosures', ['target_id', 'transaction_id']);
}

async function createSiteTables(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text, shortText, bytes } = tools.types;
  await tools.createTable('site_settings', (table) =>
    table
      .addColumn('id', integer, primary)
      .addColumn('name', text)
      .addColumn('currency_name', text)
      .addColumn('currency_sign', text)
      .addColumn('sign_up', shortText(16))
      .addColumn('starting_balance', integer)
      .addColumn('credit_limit', integer)
      .addColumn('oversight', integer)
      .addColumn('shared_devices', integer),
  );
  await tools.createTable('staff_log', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('created_at', integer, required)
      .addColumn('by_id', integer)
      .addColumn('action', shortText(32), required)
      .addColumn('user_id', integer)
      .addColumn('details', text, required),
  );
  await tools.createIndex('staff_log', ['user_id', 'id']);
  await tools.createTable('mint_operations', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('kind', shortText(16), required)
      .addColumn('by_id', integer)
      .addColumn('created_at', integer, required)
      .addColumn('amount', integer, required)
      .addColumn('note', text, required)
      .addColumn('scope', shortText(16), required)
      .addColumn('group_name', text)
      .addColumn('people_count', integer, required)
      .addColumn('total', integer, required)
      .addColumn('first_transfer_id', integer)
      .addColumn('last_transfer_id', integer)
      .addColumn('undo_of', integer)
      .addColumn('key_hash', bytes(32))
      .addColumn('content_hash', bytes(32)),
  );
  await tools.createUniqueIndex('mint_operations', ['undo_of']);
  await tools.createUniqueIndex('mint_operations', ['key_hash']);
}

async function createMemberTables(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text, shortText, bytes } = tools.types;
  await tools.addColumn('profiles', 'role', shortText(16));
  await tools.createIndex('profiles', ['role'], sql`role is not null`);
  await tools.createTable('member_groups', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('name', text, required)
      .addColumn('name_hash', bytes(32), required),
  );
  await tools.createUniqueIndex('member_groups', ['name_hash']);
  await tools.createTable('group_members', (table) =>
    table
      .addColumn('group_id', integer, required)
      .addColumn('user_id', integer, required)
      .addPrimaryKeyConstraint('group_members_key', ['user_id', 'group_id'])
      .addForeignKeyConstraint('group_members_group', ['group_id'], 'member_groups', ['id'])
      .addForeignKeyConstraint('group_members_user', ['user_id'], 'users', ['id']),
  );
  await tools.createIndex('group_members', ['group_id', 'user_id']);
}

async function createInvitations(tools: SchemaTools): Promise<void> {
  const { integer, text, shortText, bytes } = tools.types;
  await tools.addColumn('profiles', 'invite_id', integer);
  await tools.createIndex('profiles', ['invite_id', 'user_id'], sql`invite_id is not null`);
  await tools.createTable('invitations', (table) =>
    table
      .addColumn('id', integer, primary)
      .addColumn('by_id', integer)
      .addColumn('created_at', integer)
      .addColumn('expires_at', integer, required)
      .addColumn('revoked_at', integer)
      .addColumn('uses', integer, required)
      .addColumn('group_name', text)
      .addColumn('first_name', text)
      .addColumn('last_name', text)
      .addColumn('username', text)
      .addColumn('username_key', shortText(50))
      .addColumn('listed_username', shortText(50))
      .addColumn('name_hash', bytes(32))
      .addColumn('list_id', integer)
      .addColumn('code_seed', bytes(32)),
  );
  for (const column of ['username_key', 'listed_username', 'name_hash', 'list_id', 'code_seed'])
    await tools.createIndex('invitations', [column]);
  await sql`insert into invitations (id, expires_at, uses) select id, expires_at, uses_left from invites
    where uses_left > 0 and id not in (select id from invitations)`.execute(tools.queries);
}

async function createReports(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text, shortText } = tools.types;
  await tools.createTable('reports', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('created_at', integer, required)
      .addColumn('reporter_id', integer, required)
      .addColumn('kind', shortText(16), required)
      .addColumn('subject_id', integer, required)
      .addColumn('author_id', integer, required)
      .addColumn('reason', text)
      .addColumn('status', shortText(16), required)
      .addColumn('handled_by_id', integer)
      .addColumn('handled_at', integer),
  );
  await tools.createIndex('reports', ['status', 'id']);
  await tools.createIndex('reports', ['kind', 'subject_id']);
  await tools.createIndex('reports', ['reporter_id', 'id']);
}

/** Like search terms, these are derived from names by live code. */
async function addSortNames(tools: SchemaTools): Promise<void> {
  const { queries, progress } = tools;
  const { sortNameOf } = await import('../../names/sort-name.ts');
  await tools.addColumn('profiles', 'sort_name', tools.types.bytes(64));
  const people = queries
    .selectFrom('profiles')
    .innerJoin('users', 'id', 'user_id')
    .select(['id', 'username', 'name', 'first_name', 'last_name'])
    .orderBy('user_id')
    .limit(PEOPLE_PER_STEP);
  for (let doneId = 0; ; ) {
    const rows = await people.where('user_id', '>', doneId).where('id', '>', doneId).execute();
    const lastId = rows.at(-1)?.id;
    if (lastId === undefined) break;
    progress('Sorting names');
    const cases = rows.map(({ id, username, name, first_name, last_name }) => {
      const displayName = [first_name, last_name].filter(Boolean).join(' ') || name || username;
      return sql`when ${sql.lit(id)} then ${sortNameOf(displayName)}`;
    });
    await sql`update profiles set sort_name = case user_id ${sql.join(cases, sql` `)} else sort_name end
      where user_id > ${doneId} and user_id <= ${lastId}`.execute(queries);
    doneId = lastId;
    // SQLite never yields by itself, and the progress would not be shown.
    await nextTurn();
  }
  await tools.createIndex('profiles', ['sort_name', 'user_id']);
}
