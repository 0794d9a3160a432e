import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { isSuitable } from '../../src/database/dialects/sqlite-drivers/host-driver.ts';
import { openDatabase } from '../../src/database/open.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';
import { openSqliteFile } from '../support/sqlite-file.ts';

test('a new file and a reopened one both run WAL, fully synced, with foreign keys', async () => {
  const url = `sqlite:${scratchFolder()}/new/folder/tessera.db`;
  for (const _start of [1, 2]) {
    const database = await openDatabase(url);
    const { rows } =
      await sql`select * from pragma_journal_mode, pragma_synchronous, pragma_foreign_keys`.execute(
        database.queries,
      );
    await database.close();
    expect(rows).toEqual([{ journal_mode: 'wal', synchronous: 2, foreign_keys: 1 }]);
  }
});

async function newFile() {
  const path = `${scratchFolder()}/tessera.db`;
  const database = await openDatabase(`sqlite:${path}`);
  atEnd(() => database.close());
  await sql`create table things (id integer primary key, name text unique, bytes blob) strict`.execute(
    database.queries,
  );
  return { path, run: (statement) => statement.execute(database.queries).then(({ rows }) => rows) };
}

test('bytes come back as a Buffer, and the largest safe integer as it was written', async () => {
  const { run } = await newFile();
  const rows = [
    { id: 1, name: '', bytes: Buffer.alloc(0) },
    { id: Number.MAX_SAFE_INTEGER, name: 'é😀', bytes: Buffer.from([9, 0, 255]).subarray(1) },
  ];
  for (const { id, name, bytes } of rows)
    await run(sql`insert into things values (${id}, ${name}, ${bytes})`);
  expect(await run(sql`select * from things order by id`)).toStrictEqual(rows);
});

test('text with a NUL character is refused, and not cut short', async () => {
  const { run } = await newFile();
  await run(sql`insert into things (name) values ('ada')`);
  await expect(run(sql`select id from things where name = ${'ada\0m'}`)).rejects.toThrow('NUL');
  await expect(run(sql`insert into things (name) values (${'bo\0b'})`)).rejects.toThrow('NUL');
});

test("the driver's errors are told apart", async () => {
  const { path, run } = await newFile();
  const failureOf = (statement) => run(statement).catch(({ failure }) => failure);
  await run(sql`insert into things (id, name) values (1, 'ada')`);
  expect(await failureOf(sql`insert into things (id) values (1)`)).toBe('duplicate');
  expect(await failureOf(sql`insert into things (name) values ('ada') returning id`)).toBe('duplicate');
  expect(await failureOf(sql`insert into things (bytes) values ('text')`)).toBeUndefined();
  expect(await failureOf(sql`select * from nothings`)).toBe('missing');

  const holder = openSqliteFile(path);
  holder.exec('begin immediate');
  expect(await failureOf(sql`delete from things`)).toBe('conflict');
  holder.close();

  await run(sql`pragma query_only = on`);
  expect(await failureOf(sql`delete from things`)).toBe('readOnly');
});

test.each([
  ['11.12.0', '22.0.0', false],
  ['12.9.0', '20.19.0', false],
  ['12.11.1', '20.19.0', true],
  ['13.0.0', '20.19.0', false],
  ['13.0.0', '22.0.0', true],
])("whether Tessera uses a program's better-sqlite3 %s on Node %s: %s", (driver, node, isUsed) => {
  expect(isSuitable(driver, node)).toBe(isUsed);
});
