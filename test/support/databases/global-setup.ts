import { memoryFolder } from '../memory-folder.ts';
import { createDatabase } from './administer.ts';
import { ownServerUrl, SERVER_KINDS } from './kinds.ts';
import { startMongodb } from './mongodb.ts';
import { makeTemplate } from './template.ts';

/** Several files run at once, and some start many sites, each with its pool. The servers' defaults are too low for that. */
const ENOUGH_CONNECTIONS = '--max_connections=500';

/** No test reads MySQL's measurements of itself, and its log threads spin while they wait for work. */
const LEAN_MYSQL = ['--performance_schema=off', '--innodb_log_writer_threads=off'];

function settingsOf(name: string): string[] {
  if (name === 'mongodb') return [];
  return name === 'mysql' ? [ENOUGH_CONNECTIONS, ...LEAN_MYSQL] : [ENOUGH_CONNECTIONS];
}

/** Gives the project of this name its server. */
export default async function provideServer(project) {
  const isMongodb = project.name === 'mongodb';
  const ownUrl = isMongodb ? undefined : ownServerUrl(project.name);
  project.provide('isOwnServer', ownUrl !== undefined);
  if (ownUrl) {
    const trial = await createDatabase(ownUrl).catch((error) => {
      throw new Error(
        `TEST_DATABASE_URL must lead to a user who may create databases: ${error.message || error.code}`,
      );
    });
    await trial.drop();
    project.provide('databaseServerUrl', ownUrl);
    return provideTemplate(project, ownUrl);
  }
  const start = isMongodb ? startMongodb : SERVER_KINDS[project.name].start;
  // This suite makes a database for most files and kills nothing, so it need not wait for a disk.
  const server = await start({ within: memoryFolder(), settings: settingsOf(project.name) });
  project.provide('databaseServerUrl', server.url);
  try {
    if (!isMongodb) await provideTemplate(project, server.url);
  } catch (error) {
    await server.remove();
    throw error;
  }
  return () => server.remove();
}

/** Gives what drops it. */
async function provideTemplate(project, serverUrl: string) {
  const { template, drop } = await makeTemplate(serverUrl);
  project.provide('databaseTemplate', template);
  return drop;
}
