import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/database/open.ts';
import { scratchFolder } from '../support/scratch.ts';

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
