import { SqlStore } from '../../accounts/store/sql-store.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import { findMissingPermissions } from '../../database/dialects/sqlite-permissions.ts';
import { DatabaseError, DatabaseOpenError, failureOf } from '../../database/errors.ts';
import { readVersion, SCHEMA_VERSION } from '../../database/migrate.ts';
import { CommandError, explainOpenError } from '../command-error.ts';
import { withDatabase } from '../database.ts';
import { guardRpId } from '../rp-id-guard.ts';
import type { Config } from '../settings/config.ts';
import { compareClocks, compareWithLedger } from './clock.ts';
import { type Finding, failed, passed, warning } from './findings.ts';

const IF_NEW =
  'For a new site, "tessera serve" sets it up. Otherwise check DATABASE_URL and the current folder.';

/** It only reads, so it creates no file and no table. */
export async function checkDatabase(config: Config): Promise<Finding[]> {
  const url = config.app.databaseUrl;
  const file = /^sqlite:(?:\/\/)?(.*)/s.exec(url)?.[1];
  if (file === ':memory:')
    return [
      warning('database', 'It is in memory, and is lost at each stop.', 'Name a file in DATABASE_URL.'),
    ];
  const denial = file && findMissingPermissions(file);
  if (denial)
    return [
      failed('database', `It cannot be used: ${denial}.`, "Mend that, or run this as the server's user."),
    ];
  try {
    return await withDatabase(url, { existing: true, mayBeEmpty: true }, (database) =>
      examine(database, config),
    );
  } catch (error) {
    if (error instanceof DatabaseOpenError && failureOf(error.cause) === 'missing' && file)
      return [warning('database', `There is no file at ${file} yet.`, IF_NEW)];
    const advice = file
      ? 'Name the right file, or restore a backup into a new one.'
      : 'See that the database is running, and that this machine can reach it.';
    if (error instanceof DatabaseOpenError)
      return [failed('database', explainOpenError(error, 'DATABASE_URL'), advice)];
    if (error instanceof DatabaseError) return [failed('database', `It failed: ${error.message}.`, advice)];
    throw error;
  }
}

async function examine(database: Database, config: Config): Promise<Finding[]> {
  const { queries, dialect } = database;
  const version = await readVersion(queries).catch((error) =>
    failureOf(error) === 'missing' ? 0 : Promise.reject(error),
  );
  const findings = [judgeSchema(version)];
  if (await dialect.isReadOnly(queries))
    findings.push(failed('database', 'It is read-only.', 'Point DATABASE_URL at the primary server.'));
  for (const risk of await dialect.findRisks(queries))
    findings.push(warning('database', risk, "Change that in the database's own settings."));
  if (version === SCHEMA_VERSION) findings.push(...(await checkRpId(database, config)));
  const askedAtMs = Date.now();
  const theirsMs = await dialect.readClockMs?.(queries);
  if (theirsMs !== undefined)
    findings.push(compareClocks("the database's", { theirsMs, askedAtMs, answeredAtMs: Date.now() }));
  else if (version === SCHEMA_VERSION)
    findings.push(compareWithLedger(await readNewestEntryTime(database), nowSeconds()));
  return findings;
}

/** Gives 0 for an empty ledger. */
async function readNewestEntryTime({ queries }: Database): Promise<number> {
  const newest = queries.selectFrom('ledger_transfers').select('created_at').orderBy('id', 'desc').limit(1);
  return (await newest.executeTakeFirst())?.created_at ?? 0;
}

function judgeSchema(version: number): Finding {
  if (version === SCHEMA_VERSION) return passed('database', "It answers, and has this version's schema.");
  if (version === 0) return warning('database', "It answers, but has none of Tessera's tables.", IF_NEW);
  const schemas = `It has schema ${version}, and this version of Tessera uses ${SCHEMA_VERSION}.`;
  return version > SCHEMA_VERSION
    ? failed('database', schemas, 'Upgrade Tessera.')
    : warning('database', schemas, 'Make a backup, stop every server, and run "tessera migrate".');
}

async function checkRpId(database: Database, { app, confirmedRpId }: Config): Promise<Finding[]> {
  try {
    // The function that this gives would record the RP ID, so it is not called.
    await guardRpId(new SqlStore(database), app.rpId, confirmedRpId);
    return [];
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return [failed('database', 'Its passkeys belong to another host name.', error.message)];
  }
}
