// Migrating a new database takes up to a second, so most sites start from a copy of one that was migrated once.
import { openDatabase } from '../../../src/database/open.ts';
import { administer, createDatabase } from './administer.ts';

/** How to make a copy. It is plain data, since it is handed to the workers. */
export interface Template {
  options: string;
  statements: string[];
}

export async function makeTemplate(serverUrl: string) {
  const { name, url, drop } = await createDatabase(serverUrl);
  try {
    await (await openDatabase(url)).close();
    const template: Template = url.startsWith('mysql:')
      ? { options: '', statements: await statementsThatCopy(name, url) }
      : { options: `template ${name}`, statements: [] };
    return { template, drop };
  } catch (error) {
    await drop();
    throw error;
  }
}

export async function copyTemplate(serverUrl: string, { options, statements }: Template) {
  const copy = await createDatabase(serverUrl, options);
  if (statements.length > 0) await administer(copy.url, ...statements);
  return copy;
}

/** MySQL cannot copy a database, and `create table … like` would leave out the foreign keys. */
async function statementsThatCopy(name: string, url: string): Promise<string[]> {
  const others = await administer(
    url,
    `select table_name from information_schema.views where table_schema = database()
     union all select trigger_name from information_schema.triggers where trigger_schema = database()
     union all select routine_name from information_schema.routines where routine_schema = database()
     union all select event_name from information_schema.events where event_schema = database()`,
  );
  if (others.length > 0) throw new Error(`The template copies only tables, not ${JSON.stringify(others)}.`);

  const statements = ['set foreign_key_checks = 0'];
  for (const table of (await administer(url, 'show tables')).flatMap(Object.values)) {
    const [definition] = await administer(url, `show create table \`${table}\``);
    statements.push(definition['Create Table']);
    if ((await administer(url, `select 1 from \`${table}\` limit 1`)).length > 0)
      statements.push(`insert into \`${table}\` select * from ${name}.\`${table}\``);
  }
  return statements;
}
