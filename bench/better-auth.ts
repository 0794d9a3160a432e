// Whole sign-ins, in turns with better-auth and its passkey plugin. Each has a database of its own, with the same people.
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { DEFAULT_POOL_SIZE } from '../src/database/open.ts';
import { SoftwareAuthenticator } from '../src/testing/index.ts';
import { RelyingParty } from '../src/webauthn/index.ts';
import { THIS_BUILD } from './server/builds.ts';
import { cookieIn } from './server/connection.ts';
import { type Figures, measureLoad } from './server/load.ts';
import { makePopulation, type Person, type Size } from './server/population.ts';
import { ORIGIN, withProcess, withServer } from './server/programs.ts';
import { showProgress } from './server/progress.ts';
import { type Plan, pickPayers } from './server/run.ts';
import type { Devices } from './server/seed.ts';
import { withStage } from './server/stage.ts';
import { median, takeTurns } from './server/turns.ts';
import { check, type SignIn, signingIn, USER_AGENT } from './server/writes.ts';
import { type Kind, withEmptyDatabase } from './site.ts';
import { printRow } from './table.ts';

const PEER = 'peers/better-auth/server.js';

// With all callers waiting, the peer can take a second to answer. A shorter turn would hold too few of its sign-ins.
const LEAST_SECONDS = 3;

/** How many times the peer's rate Tessera should reach. The peer is set up for these databases alone. */
const AIMS: Partial<Record<Kind, number>> = { sqlite: 12, postgres: 6 };

export interface PeerRun {
  database: Kind;
  /** The figures of each turn. */
  tessera: Figures[];
  betterAuth: Figures[];
}

const relyingParty = new RelyingParty({ id: 'localhost', name: 'better-auth', origins: [ORIGIN] });
const emailOf = ({ id }: Person): string => `person${id}@example.com`;

const signInToPeer: SignIn = async (connection, devices, person) => {
  const headers = { 'user-agent': USER_AGENT, origin: ORIGIN };
  const options = await connection.send('/api/auth/passkey/generate-authenticate-options', { headers });
  const answer = await connection.send('/api/auth/passkey/verify-authentication', {
    headers: { ...headers, cookie: cookieIn(options) },
    json: { response: devices.get(person)?.authenticate(JSON.parse(options.body)) },
  });
  const { user, session } = JSON.parse(answer.body);
  const cookie = cookieIn(answer);
  check(
    user.email === emailOf(person) && session.userId === user.id && cookie.includes(session.token),
    answer.body,
  );
  return cookie;
};

/** A row of the plugin's table. As in Tessera's database, that of someone who never calls only takes up the room. */
async function credentialOf(person: Person, device: SoftwareAuthenticator | undefined) {
  const options = relyingParty.registrationOptions({ user: { name: emailOf(person) } });
  const made =
    device && (await relyingParty.verifyRegistration(device.register(options), options)).credential;
  return {
    credentialID: made?.id ?? randomBytes(32).toString('base64url'),
    publicKey: (made ? Buffer.from(made.publicKey, 'base64url') : randomBytes(77)).toString('base64'),
    counter: made?.counter ?? 0,
    deviceType: 'multiDevice',
    backedUp: true,
  };
}

async function storePeople(env: NodeJS.ProcessEnv, people: Person[], devices: Devices): Promise<void> {
  showProgress('Storing the people for better-auth');
  const rows = [];
  for (const person of people) {
    const credential = await credentialOf(person, devices.get(person));
    rows.push({ name: person.name ?? person.username, email: emailOf(person), credential });
  }
  const folder = mkdtempSync(join(tmpdir(), 'tessera-bench-'));
  try {
    const file = join(folder, 'people.json');
    writeFileSync(file, JSON.stringify(rows));
    await promisify(execFile)(process.execPath, [PEER, file], { env });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives `use` a function that measures one turn. */
function withPeer<T>(
  kind: Kind,
  people: Person[],
  callers: Person[],
  use: (measure: (seconds: number) => Promise<Figures>) => Promise<T>,
): Promise<T> {
  const devices: Devices = new Map(
    callers.map((caller) => [caller, new SoftwareAuthenticator({ origin: ORIGIN })]),
  );
  return withEmptyDatabase(kind, async (url) => {
    const env = { DATABASE_URL: url, ORIGIN, POOL_SIZE: String(DEFAULT_POOL_SIZE), NODE_ENV: 'production' };
    await storePeople(env, people, devices);
    const served = await withProcess(
      [PEER],
      () => env,
      ({ port }) => use((seconds) => measureLoad([port], seconds, signingIn(devices, signInToPeer))),
    );
    return served.result;
  });
}

export const hasPeerOn = (kind: Kind): boolean => kind in AIMS;

export function measureBesidePeer(kind: Kind, size: Size, { seconds, turns }: Plan): Promise<PeerRun> {
  const population = makePopulation(size);
  return withStage(kind, { build: THIS_BUILD, population, payers: pickPayers(population) }, (stage) => {
    const { devices } = stage.scene;
    return withPeer(kind, population.people, [...devices.keys()], async (measurePeer) => {
      const { result } = await withServer(stage, async ({ port }) => {
        const sides = [(time: number) => measureLoad([port], time, signingIn(devices)), measurePeer];
        showProgress('Warming up');
        for (const measure of sides) await measure(LEAST_SECONDS);
        return takeTurns(sides, turns, (measure, turn) => {
          showProgress(`Measuring sign-ins beside better-auth, turn ${turn + 1} of ${turns}`);
          return measure(Math.max(seconds, LEAST_SECONDS));
        });
      });
      const [tessera = [], betterAuth = []] = result;
      if (betterAuth.some(({ perSecond }) => perSecond === 0))
        throw new Error('better-auth began no sign-in within a turn. Give it more --seconds.');
      return { database: kind, tessera, betterAuth };
    });
  });
}

export function printPeerRun({ database, tessera, betterAuth }: PeerRun): void {
  const of = (turns: Figures[], figure: keyof Figures): number => median(turns.map((turn) => turn[figure]));
  const cellsOf = (turns: Figures[]) => [of(turns, 'perSecond'), of(turns, 'p50Ms'), of(turns, 'p99Ms')];
  const [ratio, aim] = [of(tessera, 'perSecond') / of(betterAuth, 'perSecond'), Number(AIMS[database])];
  printRow('');
  printRow(`${database}, complete sign-ins`, 'a second', 'p50 ms', 'p99 ms', 'ratio', 'aim');
  printRow('better-auth', ...cellsOf(betterAuth));
  printRow(
    'Tessera',
    ...cellsOf(tessera),
    `${ratio.toFixed(2)}x`,
    `${aim}x ${ratio >= aim ? 'met' : 'short'}`,
  );
}
