import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { SCHEMA_VERSION } from '../../src/database/migrate.ts';
import {
  BACKUP_FILE,
  copyOfFixture,
  expectFixtureSite,
  FIXTURES_FOLDER,
  fixtureNames,
} from '../support/fixture-sites.ts';
import { operatorOf } from '../support/operator.ts';
import { scratchFolder } from '../support/scratch.ts';
import { newDatabaseUrl } from '../support/site.ts';

const backupOf = (name: string) => join(FIXTURES_FOLDER, name, BACKUP_FILE);
const withBackups = fixtureNames().filter((name) => existsSync(backupOf(name)));

async function expectRestored(file: string, name: string) {
  const databaseUrl = await newDatabaseUrl();
  await operatorOf(databaseUrl).json('restore', file);
  await expectFixtureSite(databaseUrl, name);
}

test('the first version with backups has left one', () => {
  expect(withBackups).toContain('schema-6');
});

// An older backup is migrated in SQLite whatever the target is, so a database server needs only the oldest and the newest.
const ends = ['schema-6', `schema-${SCHEMA_VERSION}`];

test.each(inject('databaseServerUrl') ? ends : withBackups)(
  'the backup that %s wrote restores its site',
  (name) => expectRestored(backupOf(name), name),
);

test('a database from before there were backups is backed up as it is, and restored migrated', async () => {
  const file = join(scratchFolder(), BACKUP_FILE);
  expect(await operatorOf(copyOfFixture('schema-4')).json('backup', file)).toMatchObject({ schema: 4 });
  await expectRestored(file, 'schema-4');
});
