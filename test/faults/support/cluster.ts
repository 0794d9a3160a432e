import { DAY_SECONDS } from '../../../src/base/time.ts';
import { startBuiltServer } from '../../support/built-server.ts';
import { startOwnDatabase } from '../../support/databases/own-database.ts';
import { ORIGIN } from '../../support/site.ts';
import { startWire } from '../../support/wire.ts';

export const SETUP_CODE = 'a-code-for-the-fault-test';
export const DAYS_BEHIND = 7;

const SETTINGS = { ORIGIN, SETUP_CODE, RATE_LIMIT: 'off', LOG_LEVEL: 'error', WEBHOOKS: 'all' };
const SLOW_CLOCK = `const { now } = Date; Date.now = () => now() - ${DAYS_BEHIND * DAY_SECONDS * 1000};`;

const loopback = ({ url }) => url.replace('localhost', '127.0.0.1');

export type Cluster = Awaited<ReturnType<typeof startCluster>>;

/**
 * Two servers, each with a wire to its callers and, unless it has SQLite inside, one to the database.
 *
 * The clock of a third, `pastNode`, is a week behind. A daily order that is made there can have several runs due at once,
 * which only the other two see as due.
 */
export async function startCluster(kind: string, OUTBOUND_ALLOW: string) {
  const settings = { ...SETTINGS, OUTBOUND_ALLOW };
  const database = await startOwnDatabase(kind);
  const startNode = async () => {
    const toDatabase = database.server && (await startWire(database.url));
    const server = await startBuiltServer({ ...settings, DATABASE_URL: toDatabase?.url ?? database.url });
    const fromCallers = await startWire(loopback(server));
    return { server, url: fromCallers.url, killCount: 0, toDatabase, fromCallers };
  };
  const startPastNode = async () => {
    const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(SLOW_CLOCK)}`;
    const server = await startBuiltServer({ ...settings, DATABASE_URL: database.url, NODE_OPTIONS });
    return { server, url: loopback(server), killCount: 0 };
  };
  const [pastNode, ...nodes] = await Promise.all([startPastNode(), startNode(), startNode()]);
  return { database, nodes, pastNode, everyNode: [...nodes, pastNode] };
}

/** Kills the nodes' servers with SIGKILL, and starts them again. */
export async function crash(nodes, whileDown?: () => Promise<void>) {
  for (const node of nodes) node.killCount++;
  await Promise.all(nodes.map(({ server }) => server.kill()));
  await whileDown?.();
  await Promise.all(nodes.map(({ server }) => server.restart()));
}
